package dev.pisup.supervisor.guards;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.nested.KnownText;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.workspace.PathResolver;
import dev.pisup.supervisor.workspace.ShellCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the formatting or overwriting of a disk. An image in an ordinary file is no disk. */
final class Disks {
  static final String DEVICE_OVERWRITE = "device overwrite";
  private static final String DISK_OVERWRITE = "disk overwrite";
  private static final String FORMAT = "filesystem format";
  private static final Pattern DISK =
      Pattern.compile(
          "/dev/(?:(?:[shv]d|xvd|nvme|mmcblk|r?disk|md|dm-|nbd|ada\\d)[^./]*|(?:mapper|disk|block|md)/.*|root|k?mem)");
  private static final Pattern ANY = Pattern.compile("");
  private static final Pattern REHEARSAL =
      Pattern.compile("--(?:help|version|no-act|dry-run|pretend)");

  /** A program that destroys a disk when its arguments hold a match of {@code when}. */
  private record Row(Pattern program, Pattern when, String label) {
    Row(String program, String when, String label) {
      this(Pattern.compile(program), when.isEmpty() ? ANY : Pattern.compile(when), label);
    }
  }

  private static final List<Row> ROWS =
      List.of(
          new Row(
              "mkfs(?:\\..+)?|mke2fs|mkdosfs|mkntfs|mkexfatfs|mkswap|newfs(?:_.+)?|pvcreate",
              "",
              FORMAT),
          new Row("wipefs", " -[fq]*[ao]| --all| --offset", FORMAT),
          new Row("sgdisk", " -[Zzod]| --(?:zap|clear|delete)", FORMAT),
          new Row("sfdisk", "^(?!.* -(?:[dlJsVFgn]|-(?:dump|list|json|verify|show)))", FORMAT),
          new Row("[fg]disk", " w ", FORMAT),
          new Row("parted", " (?:mklabel|mktable|mkpart|rm) ", FORMAT),
          new Row("cryptsetup", " (?:luksFormat|luksErase|erase) ", FORMAT),
          new Row("nvme", " (?:format|sanitize) ", FORMAT),
          new Row("blkdiscard|shred|wipe|scrub|nwipe", "", DISK_OVERWRITE),
          new Row("badblocks", " -[a-z]*w", DISK_OVERWRITE),
          new Row("hdparm", " --security-erase", DISK_OVERWRITE));

  private static final Pattern PROGRAMS =
      Pattern.compile(
          ROWS.stream().map(row -> row.program().pattern()).collect(joining("|", "diskutil|", "")));

  private static final Pattern DISKUTIL_ERASES =
      Pattern.compile(
          "(?i)erase(?:Disk|Volume)|(?:zero|random|partition)Disk|secureErase|reformat");

  private Disks() {}

  static boolean isDisk(Path path) {
    return DISK.matcher(path.toString()).matches();
  }

  static Stream<Alarm> in(ShellCode code) {
    PathResolver where = code.where();
    Stream<Alarm> written =
        code.effects().stream()
            .filter(
                effect ->
                    effect.kind() == FileEffect.Kind.WRITE
                        || effect.kind() == FileEffect.Kind.COPY_TO
                        || effect.kind() == FileEffect.Kind.MOVE_TO)
            .filter(effect -> isDisk(effect.target(), effect.directory(), where))
            .map(
                effect ->
                    Alarm.of(
                        Guard.CATASTROPHES,
                        effect.program().equals("dd") ? DISK_OVERWRITE : DEVICE_OVERWRITE,
                        code,
                        effect.target().span()));
    return Stream.concat(Alarm.each(code, Guard.CATASTROPHES, run -> label(run, where)), written);
  }

  private static Optional<String> label(Invocation run, PathResolver where) {
    if (!PROGRAMS.matcher(run.program()).matches()) return Optional.empty();
    List<String> arguments = KnownText.arguments(run);
    if (arguments.stream().anyMatch(REHEARSAL.asMatchPredicate())) return Optional.empty();
    if (run.program().equals("diskutil"))
      return arguments.stream()
          .limit(2)
          .filter(DISKUTIL_ERASES.asMatchPredicate())
          .findFirst()
          .map(verb -> FORMAT);
    String line =
        " " + String.join(" ", arguments) + " " + KnownText.input(run).replace('\n', ' ') + " ";
    return ROWS.stream()
        .filter(
            row ->
                row.program().matcher(run.program()).matches() && row.when().matcher(line).find())
        .filter(
            row ->
                run.arguments().stream()
                    .anyMatch(
                        word ->
                            isDisk(word, run.directory(), where)
                                || (row.label().equals(FORMAT) && mayBeDevice(word, arguments))))
        .findFirst()
        .map(Row::label);
  }

  private static boolean isDisk(Word word, Directory directory, PathResolver where) {
    return DISK.matcher(word.prefix()).matches()
        || where.resolve(directory, word).filter(Disks::isDisk).isPresent();
  }

  /** Any device, or a last word that is a variable and nothing else. */
  private static boolean mayBeDevice(Word word, List<String> arguments) {
    String text = KnownText.of(word);
    return text.startsWith("/dev/")
        || (text.matches("\\$\\{\\w+}p?\\d*") && text.equals(arguments.get(arguments.size() - 1)));
  }
}
