package org.truebus.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.history.internal.sql.JsonTexts;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.MeterMapping;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.model.Network;

/**
 * A setup as it is stored.
 *
 * @param options a JSON array of {@code KEY=VALUE}
 * @param network a gzipped {@code .truebus} file, with the meters and points
 */
record PackedSetup(String options, byte[] network) {
  private static final String FORMAT = "truebus";

  static PackedSetup of(Setup setup, TrueBus truebus) throws IOException {
    Network whole = EcoreUtil.copy(setup.network());
    MeterMapping.setMeters(whole, setup.meters());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes, 1 << 16)) {
      ((NetworkWriter) truebus.plugins().format(FORMAT).create()).write(whole, out, truebus::warn);
    }
    // Defaults are stored too, because a later release may have others.
    List<String> options =
        Stream.concat(EstimateOptions.options().stream(), Stream.of(EstimateOptions.SET_BY_DEFAULT))
            .map(
                option ->
                    option.key()
                        + "="
                        + setup.options().given().getOrDefault(option.key(), option.defaultText()))
            .toList();
    return new PackedSetup(JsonTexts.join(options), bytes.toByteArray());
  }

  Setup unpack(TrueBus truebus) throws IOException {
    Network whole;
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(network))) {
      Input input = Input.of("the stored network", in.readAllBytes(), Settings.DEFAULTS, any -> {});
      whole = ((NetworkReader) truebus.plugins().format(FORMAT).create()).parse(input);
    }
    return new Setup(whole, MeterMapping.toTable(whole, GridMapping.toGrid(whole)), settings());
  }

  Settings settings() throws IOException {
    Map<String, String> given = new HashMap<>();
    for (String option : JsonTexts.split(options)) {
      String[] pair = option.split("=", 2);
      given.put(pair[0], pair[1]);
    }
    return new Settings(given);
  }

  /** The same for equal setups, so that a restart does not store another copy. */
  String digest() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(options.getBytes(UTF_8));
      return HexFormat.of().formatHex(digest.digest(network));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
