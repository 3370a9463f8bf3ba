package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.model.Bus;

/** MATPOWER cases in MAT-files, as SciPy writes them. */
class MatFileTest {
  private static final int HEADER = 128;

  @TempDir Path folder;

  private static byte[] sample() throws IOException {
    return Files.readAllBytes(Imported.sample("struct.mat"));
  }

  private Imported read(byte[] content) throws IOException {
    return Imported.of(Files.write(folder.resolve("case"), content));
  }

  @ParameterizedTest
  @ValueSource(strings = {"struct.mat", "compressed.mat", "variables.mat"})
  void eachLayoutGivesTheCase(String name) throws IOException {
    Imported imported = read(Files.readAllBytes(Imported.sample(name)));
    assertThat(imported.loadFlow(false).buses().get(2).vm()).isCloseTo(0.9857, within(5e-5));
    assertThat(imported.network().getBuses())
        .extracting(Bus::getName)
        .containsExactly("North", "Süd", "East");
  }

  @Test
  void whatIsNotReadIsListed() throws IOException {
    assertThat(read(sample()).warnings())
        .singleElement()
        .asString()
        .endsWith("not imported: order, A");
  }

  @Test
  void otherFilesAreRefusedWithTheCause() throws IOException {
    byte[] newer = sample();
    newer[HEADER - 3] = 2;
    assertThatThrownBy(() -> read(newer)).hasMessageContaining("version 7.3; save it with -v7");
    assertThatThrownBy(() -> read(Arrays.copyOf(sample(), 500))).hasMessageContaining("truncated");
    assertThatThrownBy(() -> read(Arrays.copyOf(sample(), HEADER)))
        .hasMessageContaining("holds no MATPOWER case");
  }

  @Test
  void tooMuchIsRefusedBeforeItIsUnpacked() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(new byte[] {14, 0, 0, 0, 0, 0, 0, 127});
    }
    ByteBuffer file =
        ByteBuffer.allocate(HEADER + 8 + packed.size()).order(ByteOrder.LITTLE_ENDIAN);
    file.put(sample(), 0, HEADER).putInt(15).putInt(packed.size()).put(packed.toByteArray());
    assertThatThrownBy(() -> read(file.array()))
        .hasMessageContaining("too large: a MAT-file may unpack to");
  }
}
