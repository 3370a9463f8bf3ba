package org.truebus.service.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.truebus.core.plugin.RefusalException;
import org.truebus.service.internal.http.Access;
import org.truebus.service.internal.http.Server;
import org.truebus.service.internal.http.Tls;
import picocli.CommandLine.Option;

/** Where the service listens, and for whom. */
final class HttpOptions {
  private static final int HIGHEST_PORT = 65_535;
  private static final int LONGEST_PATIENCE = 3600;

  /** More than the seats of all the routes that have a limit, so health can always be asked. */
  private static final int REQUESTS = 160;

  private static final int LARGEST_TOKEN_FILE = 4096;

  @Option(
      names = "--port",
      order = 14,
      paramLabel = "N",
      description = "The port of the HTTP API; 0 takes a free one. Default: 8080.")
  int port = 8080;

  @Option(
      names = "--bind",
      order = 700,
      paramLabel = "ADDRESS",
      description = "The address to listen on. Any but loopback needs a token. Default: 127.0.0.1.")
  String bind = "127.0.0.1";

  @Option(
      names = "--token-file",
      order = 701,
      paramLabel = "FILE",
      description = "Holds the token that clients must send. Or set TRUEBUS_TOKEN.")
  Optional<Path> tokenFile = Optional.empty();

  @Option(
      names = "--tls-cert",
      order = 702,
      paramLabel = "FILE",
      description = "Serve HTTPS, with these certificates in PEM.")
  Optional<Path> certificates = Optional.empty();

  @Option(
      names = "--tls-key",
      order = 703,
      paramLabel = "FILE",
      description = "The private key of --tls-cert, in PEM.")
  Optional<Path> key = Optional.empty();

  @Option(
      names = "--client-timeout",
      order = 704,
      paramLabel = "SECONDS",
      description = "Cut off a client that neither sends nor reads for so long. Default: 10.")
  double patience = 10;

  Server.Limits limits() {
    if (!(patience >= 1 && patience <= LONGEST_PATIENCE)) {
      throw new RefusalException("--client-timeout takes 1 to 3600 seconds, not " + patience);
    }
    return new Server.Limits(
        REQUESTS,
        Duration.ofMillis(Math.round(1e3 * patience)),
        Runtime.getRuntime().maxMemory() / 10);
  }

  Access access() throws IOException {
    if (port < 0 || port > HIGHEST_PORT) {
      throw new RefusalException("--port must be from 0 to " + HIGHEST_PORT + ", not " + port);
    }
    try {
      return new Access(InetAddress.getByName(bind), token(), tls());
    } catch (UnknownHostException e) {
      throw new RefusalException("--bind takes an address of this computer, not '" + bind + "'", e);
    }
  }

  private Optional<String> token() {
    if (tokenFile.isEmpty()) {
      return Optional.ofNullable(System.getenv("TRUEBUS_TOKEN")).map(String::strip);
    }
    try (InputStream in = Files.newInputStream(tokenFile.get())) {
      String text = new String(in.readNBytes(LARGEST_TOKEN_FILE), StandardCharsets.UTF_8);
      return Optional.of(text.replace("\uFEFF", "").strip());
    } catch (IOException e) {
      // The name is not repeated: it may be the token itself, given here by mistake.
      throw new RefusalException(
          "the file of --token-file cannot be read: "
              + (e instanceof AccessDeniedException ? "no permission" : "there is no such file"));
    }
  }

  private Optional<SSLContext> tls() throws IOException {
    if (certificates.isPresent() != key.isPresent()) {
      throw new RefusalException("TLS needs both --tls-cert and --tls-key");
    }
    return key.isEmpty() ? Optional.empty() : Optional.of(Tls.of(certificates.get(), key.get()));
  }
}
