package dev.pisup.policy.sandbox;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.secrets.Secrets;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The user's keys, logins and histories, which a confined command does not get. */
final class UserSecrets {
  private static final List<String> IN_HOME =
      words(
          """
          .ssh .gnupg .password-store .pki .Xauthority .netrc .git-credentials .pgpass .my.cnf .mylogin.cnf .vault-token .s3cfg .boto
          .aws .azure .kube .docker .oci .fly .pulumi/credentials.json .terraformrc .terraform.d/credentials.tfrc.json .wrangler
          .pypirc .cargo/credentials .cargo/credentials.toml .gem/credentials .hex/hex.config .m2/settings-security.xml .composer/auth.json
          .cache/huggingface/token .cache/huggingface/stored_tokens .claude .claude.json .codex .gemini .cursor .pi/agent
          .mozilla .thunderbird .librewolf .var/app snap/firefox snap/chromium
          .bash_history .zsh_history .zhistory .histfile .sh_history .python_history .node_repl_history .psql_history .mysql_history
          .sqlite_history .rediscli_history .irb_history .viminfo .lesshst
          """);
  private static final List<String> IN_CONFIG =
      words(
          """
          gh hub glab-cli git/credentials gcloud doctl op 1Password Bitwarden rclone sops age containers/auth.json helm/registry heroku
          netlify configstore github-copilot pypoetry/auth.toml composer/auth.json .wrangler google-chrome chromium BraveSoftware
          microsoft-edge vivaldi opera mozilla Slack discord Signal Code/User/globalStorage
          """);
  private static final List<String> IN_DATA =
      words(
          "keyrings kwalletd fish/fish_history atuin opencode/auth.json uv/credentials gem/credentials com.vercel.cli");

  /** Tools need these for their mirrors, so they are served without the lines that log in. */
  private static final List<String> WITH_LOGINS =
      words(
          ".npmrc .yarnrc .yarnrc.yml .bunfig.toml .gitconfig .config/git/config .config/pip/pip.conf .pip/pip.conf .gradle/gradle.properties .m2/settings.xml");

  private static final Pattern LOGIN =
      Pattern.compile(
          "(?is)<servers>.*?</servers>|<password>.*?</password>|(?<=://)[^/@\\s:]*:[^/@\\s]*@|(?m:^[^=\\n<\\[]*?(?:_auth|token|passw|secret|npmAuth|extraheader)[\\w.\"]* *[=:][^\\n]*)");

  /** What pi's folder holds for the model to use. */
  private static final List<String> PUBLIC_IN_AGENT = words("skills bin npm git");

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i)(?:.*_)?(?:\\w*TOKEN|\\w*SECRETS?|\\w*PASSWORD|PASSWD|PASS|PASSPHRASE|\\w*KEY|PAT|CREDENTIALS?|AUTH|COOKIE|DSN)(?:_.*)?");
  private static final Pattern SOCKET_NAME =
      Pattern.compile(
          ".*_SOCK(?:ET)?|DBUS_.*|DOCKER_HOST|TMUX|TMUX_PANE|STY|DISPLAY|WAYLAND_DISPLAY|XDG_RUNTIME_DIR|GPG_AGENT_INFO|KITTY_LISTEN_ON|VSCODE_.*(?:IPC|ASKPASS).*|GIT_ASKPASS|PISUP_.*");

  /** The names that need not exist, which are looked for before each command. */
  private final List<File> hidden;

  private final List<File> shown;
  private final List<File> withLogins;

  UserSecrets(Places places) {
    hidden =
        files(
            Stream.of(
                    homes(places).flatMap(home -> IN_HOME.stream().map(home::resolve)),
                    folders(places, "XDG_CONFIG_HOME", ".config")
                        .flatMap(folder -> IN_CONFIG.stream().map(folder::resolve)),
                    folders(places, "XDG_DATA_HOME", ".local/share")
                        .flatMap(folder -> IN_DATA.stream().map(folder::resolve)),
                    Stream.of(
                            "GNUPGHOME",
                            "GH_CONFIG_DIR",
                            "KUBECONFIG",
                            "AWS_SHARED_CREDENTIALS_FILE",
                            "GOOGLE_APPLICATION_CREDENTIALS",
                            "HISTFILE")
                        .flatMap(name -> places.variable(name).stream())
                        .filter(name -> name.startsWith("/"))
                        .map(Path::of),
                    Stream.of(
                        places.agent(),
                        places.state(),
                        Path.of("/etc/shadow"),
                        Path.of("/etc/ssl/private")))
                .flatMap(paths -> paths));
    shown = files(PUBLIC_IN_AGENT.stream().map(places.agent()::resolve));
    withLogins = files(homes(places).flatMap(home -> WITH_LOGINS.stream().map(home::resolve)));
  }

  /** Of those that exist. */
  List<CommandSandbox.Mount> mounts() {
    List<CommandSandbox.Mount> all = new ArrayList<>();
    existing(hidden)
        .forEach(path -> all.add(new CommandSandbox.Mount(path, CommandSandbox.Access.HIDE)));
    existing(shown)
        .forEach(path -> all.add(new CommandSandbox.Mount(path, CommandSandbox.Access.READ)));
    for (Path file : existing(withLogins).toList()) {
      String text = UserFile.read(file).text();
      String served = LOGIN.matcher(text).replaceAll("");
      if (!served.equals(text))
        all.add(new CommandSandbox.Mount(file, CommandSandbox.Access.HIDE, served));
    }
    return all;
  }

  /**
   * The variables that look like keys, or name sockets. git counts its own by a name with KEY in
   * it.
   */
  static List<String> variables(Map<String, String> environment) {
    return environment.entrySet().stream()
        .filter(
            variable ->
                (SECRET_NAME.matcher(variable.getKey()).matches()
                        && !variable.getKey().startsWith("GIT_CONFIG_KEY_"))
                    || SOCKET_NAME.matcher(variable.getKey()).matches()
                    || !Secrets.find(variable.getValue()).isEmpty())
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  /** ssh and the JVM take the home folder from the system's table, not from {@code $HOME}. */
  private static Stream<Path> homes(Places places) {
    return Stream.of(places.home(), Path.of(System.getProperty("user.home"))).distinct();
  }

  private static Stream<Path> folders(Places places, String variable, String usual) {
    return Stream.concat(
        places.variable(variable).map(places::resolve).stream(),
        homes(places).map(home -> home.resolve(usual)));
  }

  private static List<File> files(Stream<Path> paths) {
    return paths.distinct().map(Path::toFile).toList();
  }

  private static Stream<Path> existing(List<File> files) {
    return files.stream()
        .filter(File::exists)
        .map(File::toPath)
        .map(RealPaths::of)
        .filter(path -> !path.startsWith("/dev"))
        .distinct();
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+"));
  }
}
