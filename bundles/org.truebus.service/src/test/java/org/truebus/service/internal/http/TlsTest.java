package org.truebus.service.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  private static final String PASSWORD = "for-a-test";

  @TempDir static Path folder;
  private static KeyStore store;
  private static Path certificate;
  private static Path key;

  @BeforeAll
  static void makeACertificate() throws Exception {
    Path file = folder.resolve("store.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
    command.addAll(
        List.of(
            "-genkeypair -alias it -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    certificate = pem("cert.pem", "CERTIFICATE", store.getCertificate("it").getEncoded());
    key = pem("key.pem", "PRIVATE KEY", store.getKey("it", PASSWORD.toCharArray()).getEncoded());
  }

  private static Path pem(String name, String kind, byte[] content) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(content);
    return Files.writeString(
        folder.resolve(name),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, text, kind));
  }

  @Test
  void servesHttpsAlsoBesideHandshakesThatNeverEnd() throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    Access access =
        new Access(Sockets.LOOPBACK, Optional.empty(), Optional.of(Tls.of(certificate, key)));
    try (Sockets https = new Sockets(access, Sockets.PATIENT, Sockets.HELLO)) {
      for (int k = 0; k < 2 * Sockets.PATIENT.requests(); k++) {
        https.send("\u0016\u0003");
      }
      Sockets.await(() -> https.server.dismissed() == Sockets.PATIENT.requests());
      URI uri = URI.create(https.server.url() + "/hello?to=you");
      HttpClient client = HttpClient.newBuilder().sslContext(context).build();

      assertThat(uri).hasScheme("https");
      assertThat(client.send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString()).body())
          .isEqualTo("hello you");
    }
  }

  @Test
  void refusesFilesThatCannotServe() throws Exception {
    byte[] other = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();
    Path otherKey = pem("other.pem", "PRIVATE KEY", other);
    Path oldForm = pem("old.pem", "EC PRIVATE KEY", other);

    assertThatThrownBy(() -> Tls.of(certificate, otherKey)).hasMessageContaining("not the key of");
    assertThatThrownBy(() -> Tls.of(certificate, oldForm)).hasMessageContaining("openssl pkcs8");
    assertThatThrownBy(() -> Tls.of(key, key)).hasMessageContaining("no certificates");
  }
}
