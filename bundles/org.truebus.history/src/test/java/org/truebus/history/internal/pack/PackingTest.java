package org.truebus.history.internal.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackingTest {
  private static final double[] ODD = {
    0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Double.MAX_VALUE, 1, -1
  };

  /** Columns of any length, with guesses that have nothing to go on. */
  private static Sheet random(Random random) {
    Sheet sheet = new Sheet();
    for (String name :
        List.of("meters.residual", "buses.p", "branches.iTo", "scan.value", "buses.vm", "other")) {
      sheet.put(
          name,
          random.nextInt(3) * random.nextInt(400),
          i -> random.nextBoolean() ? ODD[random.nextInt(ODD.length)] : random.nextGaussian());
    }
    List<String> words = List.of("", "good", "Süd \"1\"\n", "母线");
    sheet.put(
        "words",
        IntStream.range(0, random.nextInt(50))
            .mapToObj(i -> words.get(random.nextInt(4)))
            .toList());
    return sheet;
  }

  @Test
  void anySheetComesBackBitForBitOnAnyBase() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      Sheet base = trial % 10 == 0 ? new Sheet() : random(random);
      Sheet sheet = random(random);
      Sheet back = Packing.unpack(Packing.pack(sheet, base), base);
      sheet.numbers.forEach((name, column) -> assertThat(back.numbers(name)).isEqualTo(column));
      assertThat(back.texts).isEqualTo(sheet.texts);
    }
  }

  @Test
  void whatCanBeGuessedTakesNoRoom() throws IOException {
    Random random = new Random(1);
    Sheet sheet = new Sheet();
    sheet.put("branches.pFrom", 10_000, i -> random.nextGaussian());
    int alone = Packing.pack(sheet, new Sheet()).length;
    sheet.put("branches.pTo", 10_000, i -> -sheet.numbers("branches.pFrom")[i]);
    assertThat(Packing.pack(sheet, new Sheet())).hasSizeLessThan(alone + 50);
    assertThat(Packing.pack(sheet, sheet)).hasSizeLessThan(100);
  }

  @Test
  void aChangedBitIsNoticed() throws IOException {
    byte[] blob = Packing.pack(random(new Random(2)), new Sheet());
    blob[blob.length / 2] ^= 4;
    assertThatThrownBy(() -> Packing.unpack(blob, new Sheet())).hasMessageContaining("damaged");
  }
}
