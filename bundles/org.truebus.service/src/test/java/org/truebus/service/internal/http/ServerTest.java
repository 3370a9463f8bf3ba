package org.truebus.service.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.truebus.service.internal.http.Sockets.HELLO;
import static org.truebus.service.internal.http.Sockets.LOOPBACK;
import static org.truebus.service.internal.http.Sockets.PATIENT;
import static org.truebus.service.internal.http.Sockets.await;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.truebus.core.plugin.RefusalException;

class ServerTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String GET_LARGE = "GET /large HTTP/1.1\r\nHost: localhost\r\n\r\n";

  /** More than the system's buffers take for a client that does not read. */
  private static final int LARGE = 8 << 20;

  private static Body large() throws IOException {
    return Body.of(out -> out.write(new byte[LARGE]));
  }

  private static Route route(String path, int seats, Route.Handler handler) {
    return new Route(path, List.of(), seats, handler);
  }

  @Test
  void answersOnlyGetAndHeadOnItsOwnPaths() throws IOException {
    try (Sockets http = new Sockets(PATIENT, HELLO)) {
      assertThat(http.ask("GET /hello?to=a+b%21")).contains("200 OK").endsWith("hello a+b!");
      assertThat(http.ask("HEAD /hello")).contains("200 OK", "length: 6").endsWith("\r\n\r\n");
      for (String method : List.of("POST", "PUT", "DELETE", "PATCH", "TRACE")) {
        assertThat(http.ask(method + " /hello")).contains(" 405 ", "read-only");
      }
      assertThat(http.ask("GET /hello/x")).contains(" 404 ", "there are /hello");
      assertThat(http.ask("GET /hello?too=x")).contains(" 400 ", "unknown parameter 'too'");
      assertThat(http.ask("GET /hello?to=%zz")).contains(" 400 ");
    }
  }

  @Test
  void aFaultOfARouteIsAnErrorThatTellsNothingOfIt() throws IOException {
    Route faulty =
        route(
            "/faulty",
            1,
            call -> {
              throw new IOException("/private/path");
            });
    try (Sockets http = new Sockets(PATIENT, faulty)) {
      assertThat(http.ask("GET /faulty")).contains(" 500 ").doesNotContain("private");
      assertThat(http.ask("GET /faulty")).as("the seat is free again").contains(" 500 ");
    }
  }

  @Test
  void withoutATokenTheHostMustBeThisComputer() throws IOException {
    try (Sockets http = new Sockets(PATIENT, HELLO)) {
      for (String host : List.of("localhost:80", "LOCALHOST", "127.0.0.1:8080", "[::1]:1")) {
        assertThat(http.ask("GET /hello", "Host: " + host)).contains("200 OK");
      }
      for (String host : List.of("example.test", "localhost.test", "127.0.0.1.test:80")) {
        assertThat(http.ask("GET /hello", "Host: " + host)).contains(" 403 ");
      }
    }
  }

  @Test
  void aTokenGuardsEveryPath() throws IOException {
    Access access = new Access(LOOPBACK, Optional.of(TOKEN), Optional.empty());
    try (Sockets http = new Sockets(access, PATIENT, HELLO)) {
      assertThat(http.ask("GET /hello")).contains(" 401 ", ": Bearer");
      assertThat(http.ask("GET /other")).contains(" 401 ");
      for (String wrong : List.of("Bearer " + TOKEN + "0", "Bearer 0", "Bearer", TOKEN)) {
        assertThat(http.ask("GET /hello", "Authorization: " + wrong)).contains(" 401 ");
      }
      assertThat(http.ask("GET /hello", "Host: example.test", "Authorization: bearer " + TOKEN))
          .contains("200 OK");
    }
  }

  @Test
  void aPortThatIsTakenIsRefused() throws IOException {
    Access access = new Access(LOOPBACK, Optional.empty(), Optional.empty());
    try (Sockets http = new Sockets(PATIENT, HELLO)) {
      assertThatThrownBy(() -> new Server(access, http.port(), PATIENT).close())
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining("cannot listen on port " + http.port());
    }
  }

  @Test
  void halfSentRequestsMakeWayForWholeOnes() throws Exception {
    try (Sockets http = new Sockets(PATIENT, HELLO)) {
      int stuck = 5 * PATIENT.requests();
      for (int k = 0; k < stuck; k++) {
        http.send("GET /hello HTTP/1.1\r\nHo");
      }
      await(() -> http.server.dismissed() == stuck - PATIENT.requests());

      assertThat(http.server.active()).isEqualTo(PATIENT.requests());
      assertThat(http.ask("GET /hello")).contains("200 OK");
    }
  }

  @Test
  void aClientThatKeepsTheServerWaitingIsCutOff() throws Exception {
    Server.Limits brief = new Server.Limits(8, Duration.ofMillis(200), 1 << 30);
    Body body = large();
    try (Sockets http = new Sockets(brief, HELLO, route("/large", 8, it -> it.sendJson(body)));
        Socket halfSent = http.send("GET /hel")) {
      http.send("GET /hello HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n");
      http.send(GET_LARGE);

      await(() -> http.server.dismissed() == 3);
      assertThat(halfSent.getInputStream().read()).isEqualTo(-1);
      assertThat(http.server.active()).isZero();
    }
  }

  @Test
  void clientsThatDoNotReadHoldNoMoreThanTheLimit() throws Exception {
    Server.Limits two = new Server.Limits(8, PATIENT.patience(), 2 * LARGE);
    try (Sockets http = new Sockets(two, route("/large", 8, it -> it.sendJson(large())))) {
      for (int k = 0; k < 6; k++) {
        http.send(GET_LARGE);
      }
      await(() -> http.server.dismissed() == 4);

      assertThat(http.server.heldBytes()).isEqualTo(2 * LARGE);
    }
  }

  @Test
  void anAnswerThatClientsShareCountsOnce() throws Exception {
    Server.Limits one = new Server.Limits(8, PATIENT.patience(), LARGE);
    Body body = large();
    try (Sockets http = new Sockets(one, route("/large", 8, it -> it.sendJson(body)))) {
      for (int k = 0; k < 4; k++) {
        assertThat(http.send(GET_LARGE).getInputStream().readNBytes(1000)).hasSize(1000);
      }

      assertThat(http.server.heldBytes()).isEqualTo(LARGE);
      assertThat(http.server.dismissed()).isZero();
    }
  }

  @Test
  void aBusyRouteLeavesTheOthersFree() throws Exception {
    AtomicInteger seated = new AtomicInteger();
    CountDownLatch done = new CountDownLatch(1);
    Route slow =
        route(
            "/slow",
            2,
            call -> {
              seated.incrementAndGet();
              done.await();
              call.sendNotModified();
            });
    try (Sockets http = new Sockets(PATIENT, HELLO, slow)) {
      http.send("GET /slow HTTP/1.0\r\n\r\n");
      http.send("GET /slow HTTP/1.0\r\n\r\n");
      await(() -> seated.get() == 2);

      assertThat(http.ask("GET /slow")).contains(" 503 ", "2 clients at once");
      assertThat(http.ask("GET /hello")).contains("200 OK");
      done.countDown();
    }
  }
}
