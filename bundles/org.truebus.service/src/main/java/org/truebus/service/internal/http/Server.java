package org.truebus.service.internal.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.truebus.core.plugin.RefusalException;

/** A read-only HTTP server, on which no client can hold threads or memory for long. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("truebus.http");
  private static final int BACKLOG = 256;
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Access access;
  private final HttpServer http;
  private final Attendants attendants;
  private final Map<Route, Semaphore> seats = new LinkedHashMap<>();
  private boolean started;

  /**
   * What clients may hold.
   *
   * @param requests those in progress, each on a thread
   * @param patience for the whole of a request, and for each piece of an answer
   * @param bytes of the answers that are being sent; one that is shared counts once
   */
  public record Limits(int requests, Duration patience, long bytes) {}

  static {
    // The JDK's server has no other way to be told. Idle connections must leave the sources and
    // the history some file handles.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "800");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqHeaderSize", "32768");
  }

  /** Takes the port, or a free one for 0, but answers nothing until it is started. */
  public Server(Access access, int port, Limits limits) throws IOException {
    this.access = access;
    InetSocketAddress address = new InetSocketAddress(access.address(), port);
    try {
      http = access.tls().isEmpty() ? HttpServer.create(address, BACKLOG) : secure(address);
    } catch (SocketException e) {
      throw new RefusalException(
          "cannot listen on port %d of %s: %s"
              .formatted(port, access.address().getHostAddress(), e.getMessage()),
          e);
    }
    attendants = new Attendants(limits);
    http.setExecutor(attendants);
  }

  private HttpServer secure(InetSocketAddress address) throws IOException {
    HttpsServer https = HttpsServer.create(address, BACKLOG);
    https.setHttpsConfigurator(new HttpsConfigurator(access.tls().orElseThrow()));
    return https;
  }

  public void start(List<Route> routes) {
    routes.forEach(route -> seats.put(route, new Semaphore(route.seats())));
    http.createContext("/", this::handle);
    http.start();
    started = true;
  }

  /** Such as {@code http://127.0.0.1:8080}. */
  public String url() {
    String host = access.address().getHostAddress();
    return (access.tls().isPresent() ? "https://" : "http://")
        + (access.address() instanceof Inet6Address ? "[" + host + "]" : host)
        + ":"
        + http.getAddress().getPort();
  }

  private void handle(HttpExchange exchange) throws IOException {
    attendants.working();
    Call call = new Call(exchange, attendants);
    call.with("Cache-Control", "no-cache").with("X-Content-Type-Options", "nosniff");
    try {
      access.admit(call);
      if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        call.with("Allow", "GET, HEAD");
        throw new HttpError(405, "this API is read-only");
      }
      answer(route(Objects.toString(exchange.getRequestURI().getPath(), "")), call);
    } catch (HttpError e) {
      refuse(call, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (call.hasBegun() && e instanceof IOException clientLeft) {
        throw clientLeft;
      }
      LOG.error("a request failed", e);
      refuse(call, new HttpError(500, "the request failed; the service's log says why"));
    }
    call.end();
  }

  private Route route(String path) {
    for (Route route : seats.keySet()) {
      if (route.matches(path)) {
        return route;
      }
    }
    List<String> paths = seats.keySet().stream().map(Route::path).toList();
    throw HttpError.notFound("there is no such path; there are " + String.join(", ", paths));
  }

  private void answer(Route route, Call call) throws IOException, InterruptedException {
    call.readQuery(route.parameters());
    if (!seats.get(route).tryAcquire()) {
      throw HttpError.unavailable(route.path() + " serves " + route.seats() + " clients at once");
    }
    try {
      route.handler().answer(call);
    } finally {
      seats.get(route).release();
    }
  }

  private static void refuse(Call call, HttpError error) throws IOException {
    if (call.hasBegun()) {
      throw new IOException(error);
    }
    if (error.status() == 503) {
      call.with("Retry-After", "1");
    }
    call.send(
        error.status(),
        "application/json",
        Body.json(json -> json.text("error", error.getMessage())));
  }

  /** The requests in progress, streams of events among them. */
  public int active() {
    return attendants.active();
  }

  /** How many clients have been cut off for being too slow. */
  public long dismissed() {
    return attendants.dismissed();
  }

  /** The size of the answers that are being sent. */
  public long heldBytes() {
    return attendants.heldBytes();
  }

  @Override
  public void close() {
    attendants.stop(GRACE);
    if (!started) {
      http.start(); // Only its own thread lets go of the port.
    }
    http.stop(0);
  }
}
