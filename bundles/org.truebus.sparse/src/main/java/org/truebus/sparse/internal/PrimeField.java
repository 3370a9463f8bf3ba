package org.truebus.sparse.internal;

import java.util.SplittableRandom;

/** Exact arithmetic modulo the prime 2⁶¹ - 1, on numbers from 0 to one less than it. */
public final class PrimeField {
  private static final int BITS = 61;
  private static final long PRIME = (1L << BITS) - 1;

  private PrimeField() {}

  public static long add(long a, long b) {
    long sum = a + b - PRIME;
    return sum + (sum >> 63 & PRIME);
  }

  public static long subtract(long a, long b) {
    long difference = a - b;
    return difference + (difference >> 63 & PRIME);
  }

  public static long negate(long a) {
    return subtract(0, a);
  }

  public static long multiply(long a, long b) {
    long low = a * b;
    long high = Math.multiplyHigh(a, b) << Long.SIZE - BITS | low >>> BITS;
    return add(low & PRIME, high); // 2⁶¹ is 1 in this field.
  }

  /** The reciprocal of a number other than zero, by Fermat's little theorem. */
  public static long inverse(long a) {
    long result = 1;
    long square = a;
    for (long exponent = PRIME - 2; exponent > 0; exponent >>= 1) {
      if ((exponent & 1) == 1) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  /** The reciprocals of many numbers for the price of one; zero stays zero. */
  public static long[] inverses(long[] numbers) {
    long[] result = new long[numbers.length];
    long product = 1;
    for (int k = 0; k < numbers.length; k++) {
      if (numbers[k] != 0) {
        result[k] = product;
        product = multiply(product, numbers[k]);
      }
    }
    long undo = inverse(product);
    for (int k = numbers.length - 1; k >= 0; k--) {
      if (numbers[k] != 0) {
        result[k] = multiply(result[k], undo);
        undo = multiply(undo, numbers[k]);
      }
    }
    return result;
  }

  /** A random number other than zero. */
  public static long random(SplittableRandom random) {
    return random.nextLong(1, PRIME);
  }
}
