package dev.pisup.supervisor.secrets;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds keys, tokens and passwords in text. */
public final class Secrets {
  private static final String MASK = "[secret]";

  /** The chars {@code from} up to {@code to} are a secret of the kind that {@code label} names. */
  public record Match(String label, int from, int to) {}

  /** Where a pattern has a group, that is the secret and the rest is context. */
  private record Format(String label, Pattern pattern) {
    Format(String label, String regex) {
      this(label, Pattern.compile(regex));
    }
  }

  /**
   * Searches for many formats in one pass. Trying each at each place would take a second for a
   * megabyte, so a format is tried only at two ASCII characters with which it can start.
   */
  private static final class Search {
    private static final int ASCII = 128;

    private final List<Format> formats;

    /** By pair of characters, the indexes of the formats that can start with it. */
    private final AtomicReferenceArray<int @Nullable []> starting =
        new AtomicReferenceArray<>(ASCII * ASCII);

    Search(List<Format> formats) {
      this.formats = formats;
    }

    /** In the order of the formats, and then of the text. */
    Stream<Match> in(String text) {
      List<Matcher> matchers =
          formats.stream()
              .map(format -> format.pattern().matcher(text).useTransparentBounds(true))
              .toList();
      SortedMap<Integer, List<Match>> found = new TreeMap<>();
      int[] lastEnds = new int[formats.size()];
      for (int at = 0; at + 1 < text.length(); at++) {
        char first = text.charAt(at);
        char second = text.charAt(at + 1);
        if (first >= ASCII || second >= ASCII) continue;
        for (int index : startingWith(first, second)) {
          Matcher matcher = matchers.get(index);
          if (at < lastEnds[index] || !matcher.region(at, text.length()).lookingAt()) continue;
          lastEnds[index] = matcher.end();
          int secret = matcher.groupCount();
          found
              .computeIfAbsent(index, none -> new ArrayList<>())
              .add(
                  new Match(
                      formats.get(index).label(), matcher.start(secret), matcher.end(secret)));
        }
      }
      return found.values().stream().flatMap(List::stream);
    }

    private int[] startingWith(char first, char second) {
      int[] known = starting.get(first * ASCII + second);
      if (known != null) return known;
      String pair = new String(new char[] {first, second});
      int[] indexes =
          IntStream.range(0, formats.size())
              .filter(
                  index -> {
                    Matcher matcher = formats.get(index).pattern().matcher(pair);
                    return matcher.lookingAt() || matcher.hitEnd();
                  })
              .toArray();
      starting.set(first * ASCII + second, indexes);
      return indexes;
    }
  }

  private static final String PRIVATE_KEY = "Private key";

  /** A private key that is longer is real, although it has runs of one letter. */
  private static final int MAX_PLACEHOLDER_CHARS = 100;

  private static final String START = "(?<![A-Za-z0-9_-])";
  private static final String SECRET_NAME =
      "(?i:secret|token|passw(?:or)?d|pwd|api[_-]?key|access[_-]?key|private[_-]?key|credentials?)";

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              PRIVATE_KEY,
              "-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----((?=(?:\\s|\\\\[rn])*+[A-Za-z0-9+/]{3})(?:[^-]|-(?!----))++)"),
          new Format(
              "GitHub personal access token",
              START + "(?:gh[pousr]_[A-Za-z0-9]{36,}|github_pat_\\w{40,})"),
          new Format("GitLab token", START + "glpat-[\\w-]{20,}"),
          new Format("Anthropic API key", START + "sk-ant-[\\w-]{20,}"),
          new Format(
              "OpenAI/Stripe secret key",
              START
                  + "(?:sk-(?:proj|svcacct|admin|or-v1)-[\\w-]{20,}|sk-[A-Za-z0-9]{20,}|[sr]k_live_[A-Za-z0-9]{20,})"),
          new Format("AWS access key ID", START + "(?:AKIA|ASIA)[A-Z0-9]{16}\\b"),
          new Format("Google API key", START + "(?:AIza[\\w-]{35}|GOCSPX-[\\w-]{28})"),
          new Format("Slack token", START + "(?:xox[abeprso]|xapp)-[A-Za-z0-9-]{10,}"),
          new Format("npm token", START + "npm_[A-Za-z0-9]{36}"),
          new Format("PyPI token", START + "pypi-AgE[\\w-]{50,}"),
          new Format("Hugging Face token", START + "hf_[A-Za-z0-9]{34,}"),
          new Format(
              "Model provider's API key", START + "(?:gsk_|xai-|pplx-|r8_|nvapi-)[A-Za-z0-9]{32,}"),
          new Format("Webhook secret", START + "whsec_[A-Za-z0-9]{32,}"),
          new Format("Slack webhook", "hooks\\.slack\\.com/services/T\\w+/B\\w+/(\\w{20,})"),
          new Format("SendGrid API key", START + "SG\\.[\\w-]{22}\\.[\\w-]{43}"),
          new Format(
              "Cloud service's token",
              START
                  + "(?:do[opr]_v1_|shpat_|dckr_pat_|sb_secret_|sbp_|lin_api_|hvs\\.)[\\w-]{24,}"),
          new Format(
              "AWS secret access key",
              "(?i:aws_secret_access_key)[\"']?\\s{0,3}[:=]\\s{0,3}[\"']?([A-Za-z0-9/+]{40})"),
          new Format("JSON web token", START + "eyJ[\\w-]{10,}+\\.eyJ[\\w-]{10,}+\\.[\\w-]{20,}"),
          // Not those of a development setup, such as postgres:postgres or one on this machine.
          new Format(
              "Password in a URL",
              "://([^\\s:/@]{0,100}):(?!\\1@)([^\\s/@]{6,200})@(?!localhost\\b|127\\.0\\.0\\.1)"),
          new Format(
              "Secret/token/password",
              SECRET_NAME + "[\"']?\\s{0,3}[:=]\\s{0,3}[\"']([^\\s\"']{8,}+)[\"']"));

  /** Too loose to stop a call for, but a log is better off without them. */
  private static final List<Format> LIKELY =
      List.of(
          new Format(
              "",
              SECRET_NAME
                  + "\\w{0,20}[\"']?(?:=|\\s?:\\s)(\"[^\"]{1,500}\"|'[^']{1,500}'|[^\\s\"'$;&|][^\\s\"';&|]{2,}+)"),
          new Format(
              "",
              "--[\\w-]{0,20}" + SECRET_NAME + "\\s+(\"[^\"]{1,500}\"|'[^']{1,500}'|[^\\s-]\\S*+)"),
          new Format("", "(?i)\\b(?:bearer|authorization: (?:basic|token))\\s+([\\w.~+/=-]{8,}+)"),
          new Format("", "://[^\\s:/@]{0,100}:([^\\s/@]{1,200})@"),
          new Format("", "\\s(?:-u|--user)[ =]?[\"']?[^\\s:]{1,100}:([^\\s\"']++)"),
          new Format("", "\\b(?:mysql\\w{0,5}|mariadb|sshpass)\\b[^\\n|;&]{0,200}?\\s-p ?(\\S++)"));

  private static final Search CERTAIN = new Search(FORMATS);
  private static final Search POSSIBLE =
      new Search(Stream.concat(FORMATS.stream(), LIKELY.stream()).toList());

  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "(?i)example|placeholder|your[_-]|change[_-]?me|dummy|redacted|^(?:password|secret)$|xxxx|\\*\\*\\*|\\.\\.\\.|^[$<{%]|(.)\\1{7}");

  private Secrets() {}

  /** Real-looking secrets in the order of the table, without placeholders. */
  public static List<Match> find(String text) {
    return CERTAIN
        .in(text)
        .filter(
            match ->
                (match.label().equals(PRIVATE_KEY)
                        && match.to() - match.from() > MAX_PLACEHOLDER_CHARS)
                    || !PLACEHOLDER.matcher(text).region(match.from(), match.to()).find())
        .toList();
  }

  /** The text with all that may be a secret replaced. */
  public static String mask(String text) {
    BitSet hidden = new BitSet();
    POSSIBLE.in(text).forEach(match -> hidden.set(match.from(), match.to()));
    StringBuilder masked = new StringBuilder();
    int shown = 0;
    for (int from = hidden.nextSetBit(0); from >= 0; from = hidden.nextSetBit(shown)) {
      masked.append(text, shown, from).append(MASK);
      shown = hidden.nextClearBit(from);
    }
    return masked.append(text, shown, text.length()).toString();
  }
}
