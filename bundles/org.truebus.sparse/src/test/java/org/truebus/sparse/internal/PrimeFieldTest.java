package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PrimeFieldTest {
  @Test
  void agreesWithBigIntegers() {
    BigInteger prime = BigInteger.TWO.pow(61).subtract(BigInteger.ONE);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      long a = trial < 2 ? prime.longValue() - 1 : PrimeField.random(random);
      long b = trial % 100 == 0 ? a : PrimeField.random(random);
      BigInteger x = BigInteger.valueOf(a);
      BigInteger y = BigInteger.valueOf(b);
      assertThat(PrimeField.add(a, b)).isEqualTo(x.add(y).mod(prime).longValue());
      assertThat(PrimeField.subtract(a, b)).isEqualTo(x.subtract(y).mod(prime).longValue());
      assertThat(PrimeField.multiply(a, b)).isEqualTo(x.multiply(y).mod(prime).longValue());
      assertThat(PrimeField.inverses(new long[] {a, 0, b}))
          .containsExactly(x.modInverse(prime).longValue(), 0, y.modInverse(prime).longValue());
    }
  }
}
