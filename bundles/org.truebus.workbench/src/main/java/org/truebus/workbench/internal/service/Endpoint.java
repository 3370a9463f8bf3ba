package org.truebus.workbench.internal.service;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Input;

/**
 * Where a service is, and the way to ask it. The token is only ever sent there: redirections are
 * not followed, and no message holds it. A failure's message is a clause about the service.
 */
public final class Endpoint {
  private static final Duration TO_CONNECT = Duration.ofSeconds(5);

  private final URI address;
  private final String token;
  private final Optional<SSLSocketFactory> trust;

  private Endpoint(URI address, String token, Optional<SSLSocketFactory> trust) {
    this.address = address;
    this.token = token;
    this.trust = trust;
  }

  /**
   * Checks what the user has typed, without connecting.
   *
   * @param certificate a file of the certificates to trust in the place of Java's own
   * @throws RefusalException if any of it cannot work
   */
  public static Endpoint of(String address, String token, Optional<Path> certificate) {
    URI uri = address(address);
    if (!token.strip().matches("[ -~]*")) {
      throw new RefusalException("A token has only ASCII letters, digits and signs.");
    } else if (certificate.isPresent() && !"https".equals(uri.getScheme())) {
      throw new RefusalException("A certificate needs an address that begins with https://.");
    }
    return new Endpoint(uri, token.strip(), certificate.map(Endpoint::trusting));
  }

  private static URI address(String typed) {
    String text = typed.strip().replaceFirst("(/api/v1(/.*)?|/+)$", "");
    String form = "An address is http://HOST:PORT or https://HOST:PORT.";
    try {
      URI uri = new URI(text.contains("://") ? text : "http://" + text);
      String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
      if (uri.getUserInfo() != null || uri.getQuery() != null) {
        throw new RefusalException(form + " The token has a field of its own.");
      } else if (!scheme.matches("https?") || uri.getHost() == null || uri.getPort() > 0xFFFF) {
        throw new RefusalException(form);
      }
      return new URI(scheme, null, uri.getHost(), uri.getPort(), uri.getPath(), null, null);
    } catch (URISyntaxException e) {
      throw new RefusalException(form, e);
    }
  }

  private static SSLSocketFactory trusting(Path file) {
    String fault = file + " is not a readable file of certificates (PEM or DER).";
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("trusted " + store.size(), each);
      }
      if (store.size() == 0) {
        throw new RefusalException(fault);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw new RefusalException(fault, e);
    }
  }

  public URI address() {
    return address;
  }

  /** The host and the port. */
  public String name() {
    return address.getAuthority();
  }

  /** Whether the token would cross a network unencrypted. */
  public boolean exposesToken() {
    return !token.isEmpty()
        && "http".equals(address.getScheme())
        && !address.getHost().matches("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
  }

  /** The whole answer; empty if there is no such thing. */
  Optional<byte[]> get(String route, Duration patience) throws IOException {
    Optional<InputStream> answer = open(route, patience);
    if (answer.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = answer.get()) {
      byte[] body = in.readNBytes((int) Input.sizeLimit());
      if (in.read() >= 0) {
        throw tooLarge(Input.sizeLimit());
      }
      return Optional.of(body);
    }
  }

  /** The answer as it comes. A read fails once the service has been silent beyond our patience. */
  Optional<InputStream> open(String route, Duration patience) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(address + route).toURL().openConnection();
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout((int) TO_CONNECT.toMillis());
    http.setReadTimeout((int) patience.toMillis());
    if (!token.isEmpty()) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (http instanceof HttpsURLConnection https) {
      trust.ifPresent(https::setSSLSocketFactory);
    }
    int code = http.getResponseCode();
    if (code == HttpURLConnection.HTTP_OK) {
      return Optional.of(http.getInputStream());
    }
    http.disconnect();
    if (code == HttpURLConnection.HTTP_NOT_FOUND) {
      return Optional.empty();
    } else if (code == HttpURLConnection.HTTP_UNAUTHORIZED) {
      throw new IOException(token.isEmpty() ? "it needs a token" : "it does not accept the token");
    }
    throw new IOException(
        code < 0 ? "it does not speak HTTP" : "it answers with HTTP status " + code);
  }

  static IOException tooLarge(long limit) {
    return new IOException(
        "its answer is larger than " + (limit >> 20) + " MB, a twelfth of the Java heap");
  }

  /** The cause of a failure, as a clause. */
  public static String cause(IOException failure) {
    if (failure instanceof ConnectException) {
      return "nothing listens at that address";
    } else if (failure instanceof UnknownHostException) {
      return "its host is not known";
    } else if (failure instanceof SocketTimeoutException) {
      return "it does not answer";
    } else if (failure instanceof SSLException) {
      return String.valueOf(failure.getMessage()).startsWith("PKIX")
          ? "its certificate is not trusted"
          : "no secure connection was made (" + failure.getMessage() + ")";
    }
    return failure.getClass() == IOException.class || failure instanceof EOFException
        ? String.valueOf(failure.getMessage())
        : "the connection broke";
  }
}
