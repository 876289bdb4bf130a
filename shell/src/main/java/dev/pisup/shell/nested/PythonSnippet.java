package dev.pisup.shell.nested;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.nested.PythonTokens.Token;
import dev.pisup.shell.syntax.Heredoc;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Inline Python that computes, prints, reads files, and writes only files whose names it spells
 * out. Modules and attributes must be on a list, and a module is never a value, so it has no way to
 * a process or the network.
 */
public final class PythonSnippet {
  /** Longer code is not looked at. */
  private static final int MAX_CHARS = 100_000;

  private static final int MAX_TOKENS = 4_000;

  private static final Pattern MEMBERS =
      anyOf(
          """
      json\\.(loads?|dumps?|JSONDecodeError|JSONDecoder) yaml\\.(safe_load(_all)?|safe_dump|YAMLError) tomllib\\.loads? csv\\.(reader|DictReader)
      re\\.(search|match|fullmatch|findall|finditer|subn?|split|compile|escape|error|[AIMSX]|DOTALL|IGNORECASE|MULTILINE|VERBOSE)
      sys\\.(stdin|stdout|stderr|argv|exit|version|version_info|maxsize|platform|executable)
      os\\.(listdir|walk|getcwd|sep) glob\\.i?glob pathlib\\.Path
      os\\.path\\.(exists|isfile|isdir|islink|join|basename|dirname|splitext|getsize|getmtime|expanduser|abspath|relpath|normpath|realpath)
      collections\\.(Counter|defaultdict|OrderedDict|deque) (math|itertools)\\.[a-z]\\w* statistics\\.(f?mean|median|p?stdev|quantiles)
      textwrap\\.(dedent|indent|wrap|fill|shorten) difflib\\.(unified_diff|ndiff) pprint\\.(pprint|pformat) ast\\.(parse|literal_eval)
      datetime\\.(datetime|date|timedelta|timezone) time\\.(time|sleep) base64\\.(urlsafe_)?b64(en|de)code hashlib\\.(md5|sha1|sha256|sha512)
      """);

  private static final Pattern MODULES =
      anyOf(
          """
      json yaml tomllib csv re sys os glob pathlib collections math itertools statistics textwrap difflib pprint ast datetime time base64 hashlib
      """);

  /** What those import in turn. */
  private static final Pattern LOADED =
      anyOf(
          """
      _[a-z]\\w* sre_\\w+ abc annotationlib binascii bisect calendar codecs contextlib copy copyreg cython_runtime dataclasses decimal dis encodings enum fcntl fnmatch fractions
      functools grp heapq importlib inspect io ipaddress keyword linecache locale nt ntpath numbers opcode operator org pwd random reprlib string stringprep struct
      token tokenize traceback types typing unicodedata urllib warnings weakref
      """);

  private static final Pattern ATTRIBUTES =
      anyOf(
          """
      [lr]?strip r?split splitlines join replace startswith endswith r?find r?index count lower upper title capitalize casefold format encode decode
      r?partition [lr]just center zfill expandtabs remove(prefix|suffix) is(digit|alpha|alnum|space|upper|lower) hex hexdigest
      append appendleft extend insert remove pop popleft sort reverse clear copy get keys values items setdefault update most_common
      add discard union intersection difference issubset issuperset
      search match fullmatch findall finditer subn? group groups groupdict start end span raw_decode
      read readlines? write writelines seek tell flush close args lineno msg __name__
      read_text read_bytes write_text exists is_file is_dir r?glob iterdir name stem suffix parent parts relative_to
      now utc fromisoformat fromtimestamp isoformat strftime strptime timestamp total_seconds days seconds
      """);

  /** The built-in names that run text or reach attributes by name. */
  private static final Pattern BARRED =
      anyOf(
          """
      eval exec execfile compile getattr setattr delattr globals locals vars breakpoint help input license reload class __(?!name__$)\\w*
      """);

  private static final Set<String> OPEN_OPTIONS = Set.of("encoding", "errors", "newline");
  private static final Set<String> STATEMENT_START = Set.of(PythonTokens.END, ":");

  /** They bind names, or make commas mean something else. */
  private static final Set<String> BINDERS = Set.of("lambda", "for");

  private final List<Token> tokens;
  private final Set<String> modules = new HashSet<>();
  private final BitSet inImports = new BitSet();
  private final Set<String> written = new LinkedHashSet<>();
  private final boolean hasPaths;

  private PythonSnippet(List<Token> tokens) {
    this.tokens = tokens;
    hasPaths = has("pathlib");
  }

  /** Empty for any other run, and for code that may do more. */
  public static Optional<PythonSnippet> of(Invocation run) {
    return code(run)
        .filter(code -> code.length() <= MAX_CHARS)
        .flatMap(PythonTokens::of)
        .filter(tokens -> tokens.size() <= MAX_TOKENS)
        .map(PythonSnippet::new)
        .filter(PythonSnippet::isPlain);
  }

  /**
   * Whether Python could take this file or package, in the folder where it runs, for one of its own
   * modules.
   */
  public static boolean mayImport(String name) {
    return MODULES.matcher(name).matches() || LOADED.matcher(name).matches();
  }

  public List<String> written() {
    return List.copyOf(written);
  }

  public boolean opensFiles() {
    return hasPaths || has("open");
  }

  private static Optional<String> code(Invocation run) {
    List<Word> arguments = run.arguments();
    if (run.words().get(0).literal().filter(name -> name.matches("python(3[\\d.]*)?")).isEmpty())
      return Optional.empty();
    if (arguments.size() > 1 && arguments.get(0).is("-c")) return arguments.get(1).literal();
    List<Redirect> inputs =
        run.redirects().stream()
            .filter(
                redirect ->
                    redirect.operator().startsWith("<") || !redirect.descriptor().matches("[12]?"))
            .toList();
    return (arguments.isEmpty() || arguments.get(0).is("-"))
            && inputs.size() == 1
            && inputs.get(0).descriptor().isEmpty()
        ? inputs
            .get(0)
            .heredoc()
            .filter(heredoc -> !heredoc.stripsTabs() && heredoc.terminator().isPresent())
            .filter(heredoc -> heredoc.quoted() || !heredoc.body().matches("(?s).*[$`\\\\].*"))
            .map(Heredoc::body)
        : Optional.empty();
  }

  private boolean isPlain() {
    for (int at = 1; at < tokens.size(); at++)
      if (token(at).is("import") && !readImport(at)) return false;
    int at = 1;
    while (at > 0 && at < tokens.size()) at = inImports.get(at) ? at + 1 : after(at);
    return at > 0;
  }

  /** Takes {@code import a, b.c} and {@code from a import b, c}, without {@code as}. */
  private boolean readImport(int at) {
    int start = at;
    while (!token(start - 1).isAny(STATEMENT_START)) start--;
    int end = at;
    while (!token(end).is(PythonTokens.END)) end++;
    inImports.set(start, end);
    List<String> names = List.of(text(at + 1, end).split(" , ", -1));
    String from = text(start + 1, at).replace(" . ", ".") + ".";
    if (start < at)
      return token(start).is("from")
          && names.stream().allMatch(name -> MEMBERS.matcher(from + name).matches());
    names.forEach(name -> modules.add(name.equals("os . path") ? "os" : name));
    return modules.stream().allMatch(MODULES.asMatchPredicate());
  }

  /** Returns where the next name to look at may stand, or 0 if this one is not plain. */
  private int after(int at) {
    Token token = token(at);
    if (token.is(".")) return isPlainAttribute(at + 1) ? at + 2 : 0;
    if (token.type() != PythonTokens.Type.NAME) return at + 1;
    if (modules.contains(token.text())) {
      int end = at + (text(at, at + 3).equals("os . path") ? 5 : 3);
      return MEMBERS.matcher(text(at, end).replace(" . ", ".")).matches()
              && (!token.is("pathlib") || isCall(end - 1))
          ? end
          : 0;
    }
    boolean plain =
        switch (token.text()) {
          case "open" -> isCall(at) && isPlainOpen(arguments(at + 1));
          // Through its class, any method of a path takes one argument more.
          case "Path" -> isCall(at);
          case "type" -> !hasPaths;
          // A pattern gets attributes without a dot.
          case "case" -> !token(at - 1).is(PythonTokens.END);
          default -> !BARRED.matcher(token.text()).matches();
        };
    return plain ? at + 1 : 0;
  }

  /** On a path, {@code replace} with one argument moves a file, and {@code copy} copies one. */
  private boolean isPlainAttribute(int at) {
    Token name = token(at);
    if (name.type() != PythonTokens.Type.NAME || !ATTRIBUTES.matcher(name.text()).matches())
      return false;
    if (name.is("write_text")) return writes(receiver(at - 1));
    if (!hasPaths) return true;
    if (name.is("copy")) return text(at + 1, at + 3).equals("( )");
    return !name.is("replace") || (isCall(at) && arguments(at + 1).size() > 1);
  }

  private boolean isPlainOpen(List<List<Token>> arguments) {
    List<List<Token>> unnamed =
        arguments.stream()
            .filter(
                one -> !(one.size() > 2 && one.get(0).isAny(OPEN_OPTIONS) && one.get(1).is("=")))
            .toList();
    if (unnamed.isEmpty() || unnamed.size() > 2) return false;
    if (unnamed.size() == 1) return true;
    List<Token> mode = unnamed.get(1);
    return mode.size() == 1
        && mode.get(0).type() == PythonTokens.Type.STRING
        && (mode.get(0).text().matches("r[bt]?") || writes(unnamed.get(0)));
  }

  /** The name, or the {@code Path(…)} of one token, that stands before a dot. */
  private List<Token> receiver(int dot) {
    int start = token(dot - 1).is(")") ? dot - 4 : dot - 1;
    if (text(start - 2, start).equals("pathlib .")) start -= 2;
    return start < 1 || token(start - 1).is(".") ? List.of() : tokens.subList(start, dot);
  }

  /** Notes the files that this may name. False unless they are all spelled out. */
  private boolean writes(List<Token> file) {
    List<Token> value = withoutPath(file);
    if (value.size() != 1 || value.get(0).type() != PythonTokens.Type.NAME)
      return writesText(value);
    for (int at = 1; at < tokens.size(); at++) {
      if (!token(at).equals(value.get(0))) continue;
      int end = at;
      boolean assigns = token(at - 1).is(PythonTokens.END) && token(at + 1).is("=");
      while (assigns && !token(end).is(PythonTokens.END)) end++;
      if (!(assigns ? writesText(withoutPath(tokens.subList(at + 2, end))) : isOnlyRead(at)))
        return false;
    }
    return true;
  }

  private boolean writesText(List<Token> value) {
    if (value.size() != 1
        || value.get(0).type() != PythonTokens.Type.STRING
        || value.get(0).text().isEmpty()) return false;
    written.add(value.get(0).text());
    return true;
  }

  private List<Token> withoutPath(List<Token> value) {
    int skipped =
        value.size() == 6 && modules.contains("pathlib") && value.get(0).is("pathlib") ? 2 : 0;
    return value.size() == skipped + 4
            && value.get(skipped).is("Path")
            && value.get(skipped + 1).is("(")
        ? value.subList(skipped + 2, skipped + 3)
        : value;
  }

  /**
   * Whether the name has a dot after it, or is a whole argument of a call or field of an f-string.
   */
  private boolean isOnlyRead(int at) {
    if (inImports.get(at)) return false;
    if (token(at + 1).is(".")) return true;
    if (!token(at - 1).isAny(Set.of("(", ",")) || !token(at + 1).isAny(Set.of(")", ",")))
      return false;
    int open = at;
    for (int depth = 0; depth >= 0; depth -= nesting(token(open)))
      if (--open < 1 || (depth == 0 && token(open).isAny(BINDERS))) return false;
    return token(open - 1).type() != PythonTokens.Type.OTHER
        && !token(open - 1).isAny(PythonTokens.KEYWORDS)
        && isCall(open - 1);
  }

  private boolean isCall(int name) {
    return token(name + 1).is("(") && !token(name - 1).is("def");
  }

  /** None if they cannot be counted. */
  private List<List<Token>> arguments(int open) {
    List<List<Token>> all = new ArrayList<>();
    int start = open + 1;
    for (int at = start, depth = 0; depth >= 0; at++) {
      if (depth == 0 && (token(at).isAny(BINDERS) || (at == start && token(at).is("*"))))
        return List.of();
      depth += nesting(token(at));
      if (depth < 0 || (depth == 0 && token(at).is(","))) {
        if (at > start) all.add(tokens.subList(start, at));
        start = at + 1;
      }
    }
    return all;
  }

  private static int nesting(Token token) {
    return token.isAny(PythonTokens.OPENING) ? 1 : token.isAny(PythonTokens.CLOSING) ? -1 : 0;
  }

  private boolean has(String name) {
    return tokens.stream().anyMatch(token -> token.is(name));
  }

  /** Before the first and after the last, a statement ends. */
  private Token token(int at) {
    return tokens.get(at < 0 || at >= tokens.size() ? 0 : at);
  }

  /** Joined by blanks, with a quote for each string. */
  private String text(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(this::token)
        .map(token -> token.type() == PythonTokens.Type.STRING ? "'" : token.text())
        .collect(joining(" "));
  }

  private static Pattern anyOf(String patterns) {
    return Pattern.compile(patterns.strip().replaceAll("\\s+", "|"));
  }
}
