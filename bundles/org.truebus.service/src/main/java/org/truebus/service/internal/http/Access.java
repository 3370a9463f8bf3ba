package org.truebus.service.internal.http;

import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.truebus.core.plugin.RefusalException;

/** Where the server listens, and whom it answers. It keeps only a digest of the token. */
public final class Access {
  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,1024}");
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.*)");
  private static final Pattern THIS_COMPUTER =
      Pattern.compile("(?i)(localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1\\])(:\\d{1,5})?");

  private final InetAddress address;
  private final Optional<byte[]> digest;
  private final Optional<SSLContext> tls;

  /**
   * Opens no socket.
   *
   * @throws RefusalException if other computers could reach the address and there is no token
   */
  public Access(InetAddress address, Optional<String> token, Optional<SSLContext> tls) {
    if (token.isEmpty() && !address.isLoopbackAddress()) {
      throw new RefusalException(
          "other computers can reach %s, so it needs a token: give --token-file FILE, or set TRUEBUS_TOKEN"
              .formatted(address.getHostAddress()));
    }
    if (token.filter(TOKEN.asMatchPredicate().negate()).isPresent()) {
      throw new RefusalException(
          "a token is 16 to 1024 ASCII characters without spaces; 'openssl rand -hex 32' makes one");
    }
    this.address = address;
    this.digest = token.map(Access::digest);
    this.tls = tls;
  }

  /** Digests are compared, so that the time taken tells nothing of the token, nor of its length. */
  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  InetAddress address() {
    return address;
  }

  Optional<SSLContext> tls() {
    return tls;
  }

  /** Whether the token and the results would cross a network as plain text. */
  public boolean isExposed() {
    return tls.isEmpty() && !address.isLoopbackAddress();
  }

  void admit(Call call) {
    if (digest.isPresent()) {
      var given = BEARER.matcher(call.header("Authorization").orElse(""));
      if (!given.matches() || !MessageDigest.isEqual(digest(given.group(1)), digest.get())) {
        call.with("WWW-Authenticate", "Bearer");
        throw new HttpError(401, "this needs the header 'Authorization: Bearer' with the token");
      }
    } else if (!call.header("Host").map(THIS_COMPUTER.asMatchPredicate()::test).orElse(true)) {
      // A web page could otherwise read the API, by pointing its own name at this computer.
      throw new HttpError(403, "without a token, the host must be localhost or 127.0.0.1");
    }
  }
}
