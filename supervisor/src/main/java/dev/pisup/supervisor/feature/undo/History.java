package dev.pisup.supervisor.feature.undo;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;

/** Where one session's steps are kept, and by which limits. */
record History(Store store, Trees trees, String session, UndoSettings limits, Clock clock) {
  History(Store store, String session, UndoSettings limits, Clock clock) {
    this(store, new Trees(store, clock), session, limits, clock);
  }

  long now() {
    return clock.instant().getEpochSecond();
  }

  Journal read() throws IOException {

    return Journal.read(file(), step -> trees.isKept(step.before()) && trees.isKept(step.after()));
  }

  /** Call it in the turn that read the journal. */
  void write(Journal journal) throws IOException {
    journal.write(file());
  }

  private Path file() {
    return store.journals().resolve(Store.nameFor(session) + ".json");
  }
}
