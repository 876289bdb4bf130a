package dev.pisup.supervisor.process;

import java.util.List;

/**
 * All that differs between the systems on which pisup runs, but for the locale, which the launcher
 * must choose before Java starts.
 *
 * @param name as in the property {@code os.name}
 * @param architecture as in {@code os.arch}
 */
public record HostSystem(String name, String architecture) {
  public static final HostSystem THIS =
      new HostSystem(System.getProperty("os.name", ""), System.getProperty("os.arch", ""));

  /** macOS has no setsid program, but every macOS has Perl. */
  private static final List<String> PERL_SETSID =
      List.of(
          "/usr/bin/perl",
          "-MPOSIX=setsid",
          "-e",
          "setsid; exec {$ARGV[0]} @ARGV; warn qq($ARGV[0]: $!\\n); exit 126",
          "--");

  public boolean isMac() {
    return name.startsWith("Mac");
  }

  public boolean isLinux() {
    return name.equals("Linux");
  }

  /** The class behind the JDK's socket channels. */
  public String selectorProvider() {
    return isMac() ? "sun.nio.ch.KQueueSelectorProvider" : "sun.nio.ch.EPollSelectorProvider";
  }

  /** {@code SIG_SETMASK}. */
  public int setSignalMask() {
    return isMac() ? 3 : 2;
  }

  /** Where pty4j's jar keeps the native files for this system. */
  public String ptyFolder() {
    return isMac() ? "darwin" : "linux/" + processor();
  }

  /** On an Intel Mac pty4j does not fork the JVM, but starts a helper program. */
  public List<String> ptyFiles() {
    return isMac() ? List.of("libpty.dylib", "pty4j-unix-spawn-helper") : List.of("libpty.so");
  }

  /** JNA's native library, inside its jar. */
  public String jnaResource() {
    return isMac()
        ? "/com/sun/jna/darwin-" + processor() + "/libjnidispatch.jnilib"
        : "/com/sun/jna/linux-" + processor() + "/libjnidispatch.so";
  }

  /** Where the usual distributions keep libutil, which pty4j loads on Linux. */
  public List<String> libraryFolders() {
    return isMac()
        ? List.of()
        : List.of("/lib/" + processor().replace('-', '_') + "-linux-gnu", "/usr/lib64", "/usr/lib");
  }

  /** What to try when pty4j's library does not load. */
  public String nativeLibraryAdvice() {
    String folder = "Set XDG_CACHE_HOME to a folder of yours from which programs may run.";
    return isMac() ? folder : "On a system with musl, such as Alpine, install gcompat. " + folder;
  }

  /** Ways to make a program lead a new session, the best first. Its command line follows. */
  List<List<String>> sessionStarters() {
    return isMac()
        ? List.of(PERL_SETSID)
        : List.of(List.of("/usr/bin/setsid"), List.of("/bin/setsid"), PERL_SETSID);
  }

  /** Whether {@code /proc} describes the processes. */
  boolean hasProcFiles() {
    return !isMac();
  }

  /** As JNA and pty4j spell it. */
  private String processor() {
    return switch (architecture) {
      case "amd64", "x86_64" -> "x86-64";
      case "arm64" -> "aarch64";
      case "i386", "i686" -> "x86";
      default -> architecture;
    };
  }
}
