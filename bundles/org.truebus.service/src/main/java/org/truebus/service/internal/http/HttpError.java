package org.truebus.service.internal.http;

/** A request that is not met. The client is given the status and the message. */
public final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  HttpError(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static HttpError badRequest(String message) {
    return new HttpError(400, message);
  }

  public static HttpError notFound(String message) {
    return new HttpError(404, message);
  }

  /** The same request may succeed later. */
  public static HttpError unavailable(String message) {
    return new HttpError(503, message);
  }

  int status() {
    return status;
  }
}
