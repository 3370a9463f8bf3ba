package org.truebus.format.psse.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;

/** Hands out the identifiers of two characters that tell records at the same buses apart. */
final class Identifiers {
  private static final int RADIX = 36;

  private final Set<List<Object>> taken = new HashSet<>();

  /**
   * The wanted identifier if it is valid and free among these buses; otherwise the first that is.
   */
  String next(String wanted, Integer... buses) {
    List<Integer> place = Stream.of(buses).sorted().toList();
    Stream<String> numbers = IntStream.rangeClosed(1, 99).mapToObj(Integer::toString);
    Stream<String> letters =
        IntStream.range(10, RADIX * RADIX)
            .mapToObj(k -> Integer.toString(k, RADIX).toUpperCase(Locale.ROOT));
    return Stream.concat(
            Stream.ofNullable(wanted).filter(id -> id.matches("[\\w@*&]{1,2}")),
            Stream.concat(numbers, letters))
        .filter(id -> taken.add(List.of(place, id.toUpperCase(Locale.ROOT))))
        .findFirst()
        .orElseThrow(
            () ->
                new RefusalException(
                    "RAW cannot tell so many elements at bus " + buses[0] + " apart"));
  }
}
