package org.truebus.service.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One request, and the means to answer it. */
public final class Call {
  private static final int NO_BODY = -1;
  private static final int STREAMED = 0;

  private final HttpExchange exchange;
  private final Attendants attendants;
  private final Map<String, String> query = new HashMap<>();

  Call(HttpExchange exchange, Attendants attendants) {
    this.exchange = exchange;
    this.attendants = attendants;
  }

  /** A misspelt parameter is refused, since the answer without it would mislead. */
  void readQuery(List<String> known) {
    for (String pair : Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&")) {
      // A plus is that of a time's offset, far more often than it is a space.
      String[] parts = pair.replace("+", "%2B").split("=", 2);
      if (known.contains(parts[0])) {
        query.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
      } else if (!pair.isEmpty()) {
        String takes = known.isEmpty() ? "none" : String.join(", ", known);
        throw HttpError.badRequest("unknown parameter '" + parts[0] + "'; this takes " + takes);
      }
    }
  }

  /** Empty also if it is given without a value. */
  public Optional<String> parameter(String name) {
    return Optional.ofNullable(query.get(name)).filter(value -> !value.isEmpty());
  }

  /** What stands in the place of the route's {@code {id}}. */
  public String id() {
    String path = exchange.getRequestURI().getPath();
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
  }

  /** Sets a header of the answer. */
  public Call with(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
    return this;
  }

  public void sendJson(Body body) throws IOException {
    send("application/json", body);
  }

  public void send(String type, Body body) throws IOException {
    send(200, type, body);
  }

  void send(int status, String type, Body body) throws IOException {
    with("Content-Type", type).with("Content-Length", Long.toString(body.size()));
    if (begin(status, body.size())) {
      write("", body, "");
    }
  }

  public void sendNotModified() throws IOException {
    begin(304, NO_BODY);
  }

  /** Begins server-sent events. False if the client asked for the headers only. */
  public boolean beginEvents() throws IOException {
    // The second header keeps a proxy from gathering the events.
    return with("Content-Type", "text/event-stream")
        .with("X-Accel-Buffering", "no")
        .begin(200, STREAMED);
  }

  /** Sends an event, whose data is one line with its line break. */
  public void event(long id, Body data) throws IOException {
    write("id: " + id + "\ndata: ", data, "\n");
  }

  /** Sends a comment, by which each side learns that the other is still there. */
  public void keepAlive() throws IOException {
    write(": alive\n", Body.text(""), "\n");
  }

  private boolean begin(int status, long length) throws IOException {
    boolean hasBody = length != NO_BODY && !exchange.getRequestMethod().equals("HEAD");
    attendants.waiting();
    exchange.sendResponseHeaders(status, hasBody ? length : NO_BODY);
    attendants.working();
    return hasBody;
  }

  @SuppressWarnings("resource") // The stream is closed by end().
  private void write(String before, Body body, String after) throws IOException {
    attendants.holding(body);
    OutputStream out =
        new FilterOutputStream(exchange.getResponseBody()) {
          @Override
          public void write(byte[] piece) throws IOException {
            if (piece.length > 0) {
              attendants.waiting();
              out.write(piece);
            }
          }
        };
    out.write(before.getBytes(UTF_8));
    body.writeTo(out);
    out.write(after.getBytes(UTF_8));
    out.flush();
    attendants.working();
  }

  boolean hasBegun() {
    return exchange.getResponseCode() > 0;
  }

  /**
   * Unlike the exchange's own close, this passes a failure on, so the server forgets the socket.
   */
  void end() throws IOException {
    attendants.waiting();
    exchange.getResponseBody().close();
  }
}
