package dev.pisup.supervisor.settings;

import dev.pisup.config.EnvironmentValues;
import dev.pisup.config.Problem;
import dev.pisup.config.settings.Section;
import dev.pisup.supervisor.settings.Trust.TrustRequest;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Path;
import java.util.List;

/**
 * What a feature reads from its users, told without a session. Each is one line in the command
 * line's {@code Declarations}; from it come the notices and the trust dialog at the start of a
 * session, and {@code pisup settings}, {@code trust} and {@code doctor}. Only {@link #diagnose} and
 * {@link #repairs} may run a program.
 */
public interface Declaration {
  /** Its parts of {@code pisup.config.json}. */
  default List<Section<?>> sections() {
    return List.of();
  }

  /**
   * Every other file that it reads at the start of a session, absent ones too: a call that changes
   * one of them asks. Must be quick, and read through {@link Configs#json} or {@link Configs#file}.
   */
  default List<ConfigFile> files(Configs configs) {
    return List.of();
  }

  /** What it would pass to {@link Trust#request} later, for {@code pisup trust}. May be slow. */
  default List<TrustRequest> laterRequests(Configs configs) {
    return List.of();
  }

  /**
   * Whether a call that changes this file asks even in {@code writes} mode, beyond {@link #files}.
   */
  default boolean protects(Path file, Project project) {
    return false;
  }

  /** The pi extensions that do the same job, by their npm names without a scope. */
  default List<String> replaces() {
    return List.of();
  }

  /** What is wrong in the environment variables that it reads. */
  default List<Problem> variableProblems(EnvironmentValues variables) {
    return List.of();
  }

  /**
   * What keeps the behaviour of an extension from {@link #replaces} once it is gone. Runs nothing.
   *
   * @param everywhere whether it is installed for the user, not only in this project
   */
  default List<Repair> beforeRemoving(String extension, boolean everywhere, Configs configs) {
    return List.of();
  }

  /** What a replaced extension has left in the project that needs mending. May run a program. */
  default List<Repair> repairs(Configs configs) throws InterruptedException {
    return List.of();
  }

  /** The keys with those that its own files bind. */
  default KeySettings rebind(KeySettings keys, Configs configs) {
    return keys;
  }

  /** More lines for {@code pisup doctor}, such as the programs found. */
  default List<Diagnosis> diagnose(Configs configs) throws InterruptedException {
    return List.of();
  }

  /** For a feature that reads nothing. */
  static Declaration replacing(String extension) {
    return new Declaration() {
      @Override
      public List<String> replaces() {
        return List.of(extension);
      }
    };
  }

  /** For a feature that has settings and nothing else. */
  static Declaration of(Section<?> section) {
    return new Declaration() {
      @Override
      public List<Section<?>> sections() {
        return List.of(section);
      }
    };
  }

  /**
   * A line of {@code pisup doctor}.
   *
   * @param topic the heading that it goes under, such as {@code Formatters}
   * @param fix what the user can do about it; empty when all is well
   */
  public record Diagnosis(String topic, Level level, String text, String fix) {
    public enum Level {
      OK,
      WARNING,
      ERROR
    }

    public static Diagnosis ok(String topic, String text) {
      return new Diagnosis(topic, Level.OK, text, "");
    }

    public static Diagnosis warning(String topic, String text, String fix) {
      return new Diagnosis(topic, Level.WARNING, text, fix);
    }

    public static Diagnosis error(String topic, String text, String fix) {
      return new Diagnosis(topic, Level.ERROR, text, fix);
    }
  }
}
