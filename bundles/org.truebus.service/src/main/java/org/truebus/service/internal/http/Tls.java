package org.truebus.service.internal.http;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.truebus.core.plugin.RefusalException;

/** Reads the server's certificate and key from PEM files. */
public final class Tls {
  private static final int LARGEST_FILE = 1 << 20;
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private Tls() {}

  /**
   * The context of a server.
   *
   * @param certificates the server's own, and then any that lead to its authority
   * @throws RefusalException if the files are not what they should be, or do not belong together
   */
  public static SSLContext of(Path certificates, Path keyFile) throws IOException {
    Certificate[] chain = chain(certificates);
    PublicKey certified = chain[0].getPublicKey();
    if (!SIGNATURES.containsKey(certified.getAlgorithm())) {
      throw new RefusalException(certificates + ": its key must be RSA, EC or EdDSA");
    }
    try {
      PrivateKey key =
          KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(encoded(keyFile));
      requirePair(key, certified);
      char[] noPassword = {};
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, noPassword);
      store.setKeyEntry("server", key, noPassword, chain);
      KeyManagerFactory managers =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      managers.init(store, noPassword);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(managers.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new RefusalException(keyFile + ": this is not the key of " + certificates, e);
    }
  }

  private static Certificate[] chain(Path file) throws IOException {
    String fault = file + ": it holds no certificates in PEM";
    try (InputStream in = Files.newInputStream(file)) {
      Certificate[] chain =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(in)
              .toArray(Certificate[]::new);
      if (chain.length == 0) {
        throw new RefusalException(fault);
      }
      return chain;
    } catch (CertificateException e) {
      throw new RefusalException(fault + ", or something else as well", e);
    }
  }

  private static PKCS8EncodedKeySpec encoded(Path file) throws IOException {
    String fault =
        file
            + ": it holds no unencrypted PKCS #8 key; 'openssl pkcs8 -topk8 -nocrypt' converts others";
    try (InputStream in = Files.newInputStream(file)) {
      Matcher key = KEY.matcher(new String(in.readNBytes(LARGEST_FILE), StandardCharsets.US_ASCII));
      if (!key.find()) {
        throw new RefusalException(fault);
      }
      try {
        return new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(key.group(1)));
      } catch (IllegalArgumentException e) {
        throw new RefusalException(fault, e);
      }
    }
  }

  /** Otherwise the mistake would show only in each client's handshake. */
  private static void requirePair(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(SIGNATURES.get(certified.getAlgorithm()));
    signature.initSign(key);
    signature.update(certified.getEncoded());
    byte[] signed = signature.sign();
    signature.initVerify(certified);
    signature.update(certified.getEncoded());
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("the keys are no pair");
    }
  }
}
