package org.truebus.source.mqtt.internal.wire;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Subscription;

/**
 * Who we are to a broker, and whom we trust. The files are read for each connection, so that a new
 * password needs no restart. No message quotes an option, where a password may be by mistake.
 */
final class Login {
  static final Option<String> USER = Option.text("user", "", "The user name for the broker");
  static final Option<String> PASSWORD_FILE =
      Option.text("password-file", "", "A file whose first line is the password");
  static final Option<String> PASSWORD_ENV =
      Option.text(
          "password-env", "", "The name of an environment variable that holds the password");
  static final Option<String> CA_FILE =
      Option.text(
          "ca-file",
          "",
          "For mqtts: a PEM file of the certificates to trust. By default, those that Java trusts");

  private static final int MAX_FILE_BYTES = 1 << 20;

  private Login() {}

  static void sign(Subscription subscription, MqttConnectOptions options) {
    Settings settings = subscription.settings();
    String user =
        settings.has(USER)
            ? settings.get(USER)
            : Objects.requireNonNullElse(subscription.uri().getUserInfo(), "");
    Optional<String> password = password(settings);
    if (!user.isBlank()) {
      options.setUserName(user);
      password.ifPresent(secret -> options.setPassword(secret.toCharArray()));
    } else if (password.isPresent()) {
      throw new RefusalException("a password needs a user, as in mqtt://USER@HOST");
    }
  }

  private static Optional<String> password(Settings settings) {
    if (settings.has(PASSWORD_FILE) && settings.has(PASSWORD_ENV)) {
      throw new RefusalException("give password-file or password-env, not both");
    }
    if (settings.has(PASSWORD_FILE)) {
      String text = new String(read(settings, PASSWORD_FILE), StandardCharsets.UTF_8);
      return Optional.of(text.replaceFirst("^\uFEFF", "").lines().findFirst().orElse(""));
    }
    if (settings.has(PASSWORD_ENV)) {
      String password = System.getenv(settings.get(PASSWORD_ENV));
      if (password == null) {
        throw new RefusalException("the variable that password-env names is not set");
      }
      return Optional.of(password);
    }
    return Optional.empty();
  }

  /** Empty for a plain connection. */
  static Optional<SSLSocketFactory> tls(Subscription subscription) {
    Settings settings = subscription.settings();
    if (!"mqtts".equalsIgnoreCase(subscription.uri().getScheme())) {
      if (settings.has(CA_FILE)) {
        throw new RefusalException("ca-file is for TLS, so the URI must begin with mqtts://");
      }
      return Optional.empty();
    }
    try {
      SSLContext context =
          settings.has(CA_FILE) ? trusting(read(settings, CA_FILE)) : SSLContext.getDefault();
      return Optional.of(context.getSocketFactory());
    } catch (GeneralSecurityException | IOException e) {
      throw new RefusalException("ca-file holds no certificate in PEM form", e);
    }
  }

  private static SSLContext trusting(byte[] pem) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate :
        CertificateFactory.getInstance("X.509")
            .generateCertificates(new ByteArrayInputStream(pem))) {
      store.setCertificateEntry("ca" + store.size(), certificate);
    }
    if (store.size() == 0) {
      throw new GeneralSecurityException("the file is empty");
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  private static byte[] read(Settings settings, Option<String> file) {
    try (InputStream in = Files.newInputStream(Path.of(settings.get(file)))) {
      return in.readNBytes(MAX_FILE_BYTES);
    } catch (IOException | InvalidPathException e) {
      String cause = e instanceof NoSuchFileException ? "does not exist" : "cannot be read";
      throw new RefusalException("the file that " + file.key() + " names " + cause, e);
    }
  }
}
