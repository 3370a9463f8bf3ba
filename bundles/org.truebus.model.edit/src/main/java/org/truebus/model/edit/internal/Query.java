package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.truebus.model.Element;

/** What is typed into Find, and how well things match it. A lower rank is a better match. */
public final class Query {
  private static final int NO_MATCH = Integer.MAX_VALUE;
  private static final Pattern BLANKS = Pattern.compile("[\\s()]+");

  private final String phrase;
  private final List<String> words;

  public Query(String text) {
    phrase = plain(text);
    words = List.of(phrase.split(" "));
  }

  private static String plain(String text) {
    return BLANKS.matcher(text).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  /** The matches among the candidates, by rank, and otherwise in their order. */
  public <T> List<T> best(Stream<T> candidates, Function<T, Integer> rank, int most) {
    return candidates
        .map(each -> Map.entry(each, rank.apply(each)))
        .filter(ranked -> ranked.getValue() != NO_MATCH)
        .sorted(Map.Entry.comparingByValue())
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }

  public int rank(Element element) {
    return rank(
        Parts.caption(element), Objects.toString(element.getId(), ""), Parts.title(element));
  }

  /** The rank of something with a name, an id, and a title that holds its kind and both. */
  public int rank(String name, String id, String title) {
    String all = " " + plain(title) + " ";
    if (!words.stream().allMatch(all::contains)) {
      return NO_MATCH;
    }
    String caption = plain(name) + " ";
    List<Boolean> tests =
        List.of(
            caption.equals(phrase + " ") || plain(id).equals(phrase),
            all.startsWith(" " + phrase + " ") && words.contains(plain(id)),
            caption.startsWith(phrase + " "),
            all.contains(" " + phrase + " "),
            words.contains(plain(id)),
            caption.startsWith(phrase),
            words.stream().allMatch(word -> all.contains(" " + word + " ")),
            all.contains(phrase),
            true);
    return phrase.isEmpty() ? 0 : tests.indexOf(true);
  }
}
