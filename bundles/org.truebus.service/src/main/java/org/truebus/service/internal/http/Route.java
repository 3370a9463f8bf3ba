package org.truebus.service.internal.http;

import java.io.IOException;
import java.util.List;

/**
 * What a path answers to GET.
 *
 * @param path which may end in {@code {id}}
 * @param parameters those that its query may have
 * @param seats how many clients it serves at once, so that a slow route cannot starve the others
 */
public record Route(String path, List<String> parameters, int seats, Handler handler) {
  private static final String ID = "{id}";

  /** Answers a call, or throws {@link HttpError}. */
  @FunctionalInterface
  public interface Handler {
    void answer(Call call) throws IOException, InterruptedException;
  }

  boolean matches(String asked) {
    return path.endsWith(ID)
        ? path.equals(asked.substring(0, asked.lastIndexOf('/') + 1) + ID)
        : path.equals(asked);
  }
}
