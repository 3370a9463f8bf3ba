package org.truebus.service.internal.api;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkWriter;
import org.truebus.model.Network;
import org.truebus.service.internal.http.Body;

/**
 * The network with its meters, as a {@code .truebus} file.
 *
 * @param tag changes with the content
 */
public record ServedNetwork(Body file, String tag) {
  public static ServedNetwork of(TrueBus truebus, Network network, MeterTable meters)
      throws IOException {
    Network copy = EcoreUtil.copy(network);
    MeterMapping.setMeters(copy, meters);
    NetworkWriter writer = (NetworkWriter) truebus.plugins().format("truebus").create();
    Body file = Body.of(out -> writer.write(copy, out, truebus::warn));
    try (var sum = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32C())) {
      file.writeTo(sum);
      return new ServedNetwork(
          file, "%x-%08x".formatted(file.size(), sum.getChecksum().getValue()));
    }
  }
}
