package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.Fingerprint;
import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.RemoteReads;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.supervisor.workspace.Effects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Carries single files between the real {@code /tmp} and the sandbox's. A model writes a text
 * inside and names it to {@code gh} outside, or saves a log outside and searches it inside.
 */
final class TmpExchange {
  private static final Path TMP = Path.of("/tmp");
  private static final long MAX_BYTES = 256 * 1024 * 1024;

  /** pi keeps long outputs and pasted pictures in these. */
  private static final Pattern OF_PI =
      Pattern.compile("/tmp/pi-[\\w-]+\\.(?:log|txt|png|jpe?g|gif|webp)");

  /** No program takes such a file for its configuration, or runs it. */
  private static final Pattern NOTE =
      Pattern.compile(
          "/tmp/(?!package\\.)\\w[\\w.-]*\\.(?:log|txt|out|diff|patch|md|jsonl?|[ct]sv|html)");

  private final Path scratch;
  private final Set<Path> madeOutside = ConcurrentHashMap.newKeySet();
  private final Set<Path> toMoveIn = ConcurrentHashMap.newKeySet();
  private final Set<Path> lent = ConcurrentHashMap.newKeySet();

  TmpExchange(Path scratch) {
    this.scratch = scratch;
  }

  /** Into new texts directly in the real {@code /tmp}, which are moved inside afterwards. */
  static boolean onlySavesRemoteReads(Effects effects) {
    long outputs =
        effects.findings().stream()
            .filter(finding -> finding.cause().filter(Finding.Output.class::isInstance).isPresent())
            .count();
    return outputs > 0
        && RemoteReads.makeUpBesideOutput(effects)
        && !effects.call().command().contains(">>")
        && effects.changes().size() >= outputs
        && effects.changes().equals(effects.plainChanges())
        && effects.changes().stream()
            .allMatch(
                change ->
                    !change.targets().isEmpty()
                        && change.possibleFiles().stream()
                            .allMatch(
                                file ->
                                    NOTE.matcher(file.toString()).matches()
                                        && Files.notExists(file, LinkOption.NOFOLLOW_LINKS)));
  }

  void beforeInside(Effects effects) throws IOException {
    if (!effects.call().input().toString().contains("/tmp/")) return;
    for (Path file : named(effects)) {
      Path inside = inside(file);
      if ((madeOutside.remove(file)
              || (OF_PI.matcher(file.toString()).matches() && Files.notExists(inside)))
          && isSmallFile(file)
          && RealPaths.ofEntry(inside).startsWith(scratch)) {
        Files.createDirectories(requireNonNull(inside.getParent()));
        Files.copy(file, inside, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  /** Why a command outside would not find in {@code /tmp} what the model means by it. */
  Optional<String> obstacle(Effects effects) {
    List<Path> written =
        effects.plainChanges().stream()
            .flatMap(change -> change.files().stream())
            .map(Path::normalize)
            .toList();
    for (Path file : named(effects)) {
      Path inside = inside(file);
      if (written.contains(file) || madeOutside.contains(file)) continue;
      boolean differs =
          Files.isDirectory(inside)
              ? Files.notExists(file)
              : isSmallFile(inside) && Files.exists(file) && !isSame(file, inside);
      if (differs)
        return Optional.of(
            file + " is another place there. Outside, the sandbox's is called " + inside);
    }
    return Optional.empty();
  }

  private static boolean isSame(Path one, Path other) {
    return Fingerprint.of(one).digest().equals(Fingerprint.of(other).digest());
  }

  /** Never replaces a file of the user's. */
  void beforeOutside(Effects effects) throws IOException {
    if (onlySavesRemoteReads(effects))
      effects.changes().forEach(change -> toMoveIn.addAll(change.files()));
    effects
        .plainChanges()
        .forEach(change -> change.files().forEach(file -> madeOutside.add(file.normalize())));
    for (Path file : named(effects)) {
      Path inside = RealPaths.of(inside(file));
      if (madeOutside.contains(file) || !inside.startsWith(scratch) || !isSmallFile(inside))
        continue;
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
          || !Files.isDirectory(requireNonNull(file.getParent()))) continue;
      Files.copy(inside, file, LinkOption.NOFOLLOW_LINKS);
      lent.add(file);
    }
  }

  void afterOutside(Effects effects) throws IOException {
    for (Path file :
        effects.changes().stream().flatMap(change -> change.files().stream()).toList()) {
      if (!toMoveIn.remove(file) || !isSmallFile(file)) continue;
      Files.move(file, inside(file), StandardCopyOption.REPLACE_EXISTING);
      madeOutside.remove(file);
    }
    for (Path file : named(effects)) {
      if (!lent.remove(file) || !isSmallFile(file)) continue;
      if (isSame(file, inside(file))) Files.delete(file);
      else madeOutside.add(file);
    }
  }

  private Path inside(Path file) {
    return scratch.resolve(TMP.relativize(file));
  }

  private static List<Path> named(Effects effects) {
    return effects.mentions().stream()
        .map(mention -> mention.file().normalize())
        .filter(file -> file.startsWith(TMP) && !file.equals(TMP))
        .distinct()
        .toList();
  }

  private static boolean isSmallFile(Path file) {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && file.toFile().length() <= MAX_BYTES;
  }
}
