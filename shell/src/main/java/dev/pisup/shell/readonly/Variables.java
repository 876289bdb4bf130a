package dev.pisup.shell.readonly;

import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import java.util.regex.Pattern;

/** Which variables a script may set. */
final class Variables {
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  /** For a program's environment: only these, and only with such values. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(?:LC_[A-Z]+|LANG)=(?:C|POSIX|\\w+\\.(?i:utf-?8))?|TERM=[\\w-]*|TZ=[\\w/+:-]*|(?:GIT_|GH_|MAN|SYSTEMD_)?PAGER=(?:cat)?"
              + "|(?:NO_COLOR|FORCE_COLOR|CLICOLOR|CLICOLOR_FORCE|COLUMNS|LINES|CI|GIT_OPTIONAL_LOCKS|GIT_TERMINAL_PROMPT)=\\w*"
              + "|(?:RUST_BACKTRACE|CARGO_TERM_COLOR|PYTHONUNBUFFERED|PYTHONDONTWRITEBYTECODE|NODE_NO_WARNINGS|NODE_DISABLE_COLORS|GOMAXPROCS"
              + "|DO_NOT_TRACK|NO_UPDATE_NOTIFIER|GH_NO_UPDATE_NOTIFIER|GH_PROMPT_DISABLED)=\\w*|GIT_(?:SEQUENCE_)?EDITOR=(?:true|:)"
              + "|(?:RUST_LOG|LOG_LEVEL|PYTHONHASHSEED|PYTHONFAULTHANDLER)=[\\w=,:]*"
              + "|(?:GREP_COLORS?|LS_COLORS|TIME_STYLE|QUOTING_STYLE|BLOCK_SIZE)=[\\w=;:+%.*-]*");

  /**
   * A plain assignment reaches no program unless the variable was exported before. These are the
   * shell's own variables, and those that a user may have exported and a reading program obeys.
   */
  private static final Pattern RESERVED =
      Pattern.compile(
          "PATH|CDPATH|FPATH|MANPATH|IFS|HOME|PWD|OLDPWD|TMPDIR|TMP|TEMP|ENV|SHELL|SHELLOPTS|PS[0-4]|PROMPT_COMMAND|GLOBIGNORE|GLOBSORT|EXECIGNORE"
              + "|POSIXLY_CORRECT|OPTIND|OPTERR|S?RANDOM|SECONDS|LINENO|PPID|E?UID|MAILCHECK|DIRSTACK|FUNCNEST|TMOUT|TEXTDOMAIN(?:DIR)?|LANG|LANGUAGE"
              + "|EDITOR|VISUAL|BROWSER|TAPE|GZIP|BZIP2?|XZ_\\w+|UNZIP(?:OPT)?|ZIPINFO(?:OPT)?|MORE|GREP|MAGIC|GNUPGHOME|KUBECONFIG|CLASSPATH|VIRTUAL_ENV"
              + "|GO(?:ROOT|FLAGS|ENV|TOOLCHAIN|PROXY|WORK)|(?:GCONV_|LOC|NLS|AWK|AWKLIB)PATH|\\w*(?:PAGER|_OPTIONS|_OPTS|_CONFIG_PATH|_PROXY|_proxy)"
              + "|(?:BASH|HIST|LESS|LC_|LD_|DYLD_|GIT_|SSH_|XDG_|NODE_|NPM_|npm_|NVM_|PYTHON|PYENV|PIP_|PERL|RUBY|JAVA_|CARGO_|RUST|DOCKER_|SYSTEMD_|BAT_|ASDF_|MISE_|VOLTA_|COREPACK_)\\w*");

  private Variables() {}

  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /**
   * Whether it is a script's own variable, which changes nothing but the words that it is used in.
   */
  static boolean isOrdinary(String name) {
    return isName(name) && !RESERVED.matcher(name).matches();
  }

  static boolean isHarmlessInEnvironment(String name, Word value) {
    return value
        .literal()
        .filter(text -> HARMLESS.matcher(name + "=" + text).matches())
        .isPresent();
  }

  static Objection objection(String name, Span span) {
    return new Objection("setting " + Objection.brief(name) + " can change what runs", span);
  }

  static Objection objection(String name, Word value, Span span) {
    return objection(name, span).causedBy(new Finding.Variable(name, value));
  }
}
