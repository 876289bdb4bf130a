package dev.pisup.cli.heredocs;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The text that a subcommand works on: a file, or its input. */
final class Source {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "UTF-8 text; standard input if it is absent or -.")
  String file = "-";

  String read(Console console) throws Failure, IOException, InterruptedException {
    try (ArrivingText text = text(console)) {
      while (text.readMore()) {
        // All of it is wanted.
      }
      text.requireUtf8();
      return text.toString();
    }
  }

  ArrivingText text(Console console) throws Failure, IOException {
    return new ArrivingText(file.equals("-") ? "The input" : file, open(console));
  }

  private InputStream open(Console console) throws Failure, IOException {
    if (file.equals("-")) return console.in();
    Path path = console.places().cwd().resolve(file);
    if (Files.isDirectory(path))
      throw new Failure(file + " is a folder. Name a file, or pipe the text in.");
    try {
      return Files.newInputStream(path);
    } catch (NoSuchFileException missing) {
      throw new Failure("There is no file " + file + ". Name one, or pipe the text in.");
    } catch (AccessDeniedException denied) {
      throw new Failure("You may not read " + file + ".");
    }
  }
}
