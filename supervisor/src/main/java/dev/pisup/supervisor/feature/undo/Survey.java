package dev.pisup.supervisor.feature.undo;

import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/**
 * What git's status does not tell about files: their permissions, and the repositories that it has
 * entered.
 */
record Survey(Permissions permissions, List<String> repositories) {
  static Survey of(Store store, Collection<String> files) throws IOException {
    return new Survey(Permissions.of(store, files), store.project.repositoriesAround(files));
  }

  /** Surveys the index's files on another thread, since that takes about as long as a scan. */
  static Future<Survey> ofIndex(Store store) {
    FutureTask<Survey> task = new FutureTask<>(() -> of(store, store.git.fields("ls-files", "-z")));
    Threads.start("checkpoint-survey", task);
    return task;
  }

  Survey plus(Survey other) {
    return new Survey(
        permissions.over(other.permissions),
        Stream.concat(repositories.stream(), other.repositories.stream()).toList());
  }
}
