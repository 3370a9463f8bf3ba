package org.truebus.io.text;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;

/** The words in which historians, OPC servers and the IEC protocols state a quality. */
public final class QualityWords {
  private static final int MAX_LENGTH = 200;
  private static final Pattern NOT_LETTERS = Pattern.compile("\\P{L}+");
  private static final Pattern WORD_BREAK = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern PREFIX = Pattern.compile("(?i)^(?:opc_quality_|opcua_|quality[._])");
  private static final Pattern LIST = Pattern.compile("[,;|+ ]+");
  private static final Map<String, Quality> WORDS = new HashMap<>();

  /** OPC's classes, which any detail may follow, as in BadCommunicationError. */
  private static final List<String> CLASSES =
      List.of("good", "uncertain", "questionable", "bad", "invalid");

  static {
    add(Quality.GOOD, "good g ok valid normal true telemetered actual");
    add(
        Quality.SUSPECT,
        """
        suspect uncertain questionable doubtful stale old olddata held lastusable lastusablevalue
        substituted manual manuallyentered estimated interpolated inaccurate inconsistent
        oscillatory subnormal blocked operatorblocked nottopical nt sb bl""");
    add(
        Quality.BAD,
        """
        bad b invalid iv ov overflow outofrange false fail failed failure fault faulty error missing
        nodata nosample noresult notgood notconnected notconnect disconnected offline offscan scanoff
        outofservice outofserv commfail commfailure commlost commerror telemetryfailure timeout
        iotimeout scantimeout devicefailure sensorfailure equipfail configerror configure calcfailed
        lastknown lastknownvalue shutdown intfshut ptcreated arcoffline overrange underrange test""");
  }

  private QualityWords() {}

  /**
   * Reads the user's own words from the text of the option {@code quality-words}.
   *
   * @param fold gives the form, in lower case, in which a word will be looked up
   * @throws RefusalException if a pair is not {@code WORD=QUALITY}
   */
  public static Map<String, Quality> given(String pairs, UnaryOperator<String> fold) {
    Map<String, Quality> given = new HashMap<>();
    for (String pair : pairs.split("[,;]")) {
      int sign = pair.lastIndexOf('=');
      String meaning = fold.apply(pair.substring(sign + 1));
      Optional<Quality> quality =
          Arrays.stream(Quality.values()).filter(q -> q.code().equals(meaning)).findFirst();
      if (sign >= 0 && quality.isPresent()) {
        given.put(fold.apply(pair.substring(0, sign)), quality.get());
      } else if (!pair.isBlank()) {
        throw new RefusalException(
            "option quality-words takes WORD=good, WORD=suspect or WORD=bad, not "
                + ProblemLog.quote(pair));
      }
    }
    return given;
  }

  private static void add(Quality quality, String words) {
    for (String word : words.split("\\s+")) {
      WORDS.put(word, quality);
    }
  }

  /** The quality of a word, a phrase, or a list of flags, of which the worst counts. */
  public static Optional<Quality> of(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String text = PREFIX.matcher(cell).replaceFirst("");
    return phrase(text).or(() -> flags(text)).or(() -> opcClass(text));
  }

  private static Optional<Quality> phrase(String text) {
    String letters = NOT_LETTERS.matcher(text).replaceAll("");
    return Optional.ofNullable(WORDS.get(letters.toLowerCase(Locale.ROOT)));
  }

  private static Optional<Quality> flags(String text) {
    List<Optional<Quality>> flags = LIST.splitAsStream(text).map(QualityWords::phrase).toList();
    return flags.contains(Optional.<Quality>empty())
        ? Optional.empty()
        : flags.stream().flatMap(Optional::stream).max(Quality::compareTo);
  }

  private static Optional<Quality> opcClass(String text) {
    String first = WORD_BREAK.split(text, 2)[0].toLowerCase(Locale.ROOT);
    return CLASSES.contains(first) ? phrase(first) : Optional.empty();
  }
}
