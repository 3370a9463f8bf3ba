package org.truebus.source.mqtt.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.QualityCodes;
import org.truebus.io.text.QualityWords;
import org.truebus.io.text.StatusWords;

/** Finds a point's value, time and quality in a payload. */
final class Decoder {
  private static final Option<String> FIELD =
      Option.text(
          "field", "value", "The field of a JSON payload that holds the value, such as data.v");
  private static final Option<List<String>> TIME_FIELD =
      names("time-field", "time,timestamp,ts", "The fields that may hold the time; empty for none");
  private static final Option<List<String>> QUALITY_FIELD =
      names("quality-field", "quality", "The fields that may hold the quality; empty for none");
  private static final Option<ZoneId> ZONE =
      Option.of(
          "zone",
          "UTC",
          "a zone such as Europe/Oslo",
          Decoder::zone,
          "The zone of times that name none");

  static final List<Option<?>> OPTIONS =
      List.of(
          FIELD,
          TIME_FIELD,
          ZONE,
          QUALITY_FIELD,
          ReadOptions.QUALITY_WORDS,
          ReadOptions.QUALITY_CODES);

  private static final List<String> NOTHING =
      List.of("", "nan", "null", "none", "unavailable", "unknown");

  /** Seconds since 1970 lie between these from 1973 to 5138, so that the unit shows. */
  private static final double EARLIEST = 1e8;

  private static final double LATEST = 1e11;
  private static final double LATEST_NANOS = 1e20;
  private static final int MAX_TIME = 100;

  private final String field;
  private final List<String> timeFields;
  private final List<String> qualityFields;
  private final ZoneId zone;
  private final Map<String, Quality> words;
  private final Optional<QualityCodes> codes;

  Decoder(Settings settings) {
    field = settings.get(FIELD);
    timeFields = settings.get(TIME_FIELD);
    qualityFields = settings.get(QUALITY_FIELD);
    zone = settings.get(ZONE);
    words = QualityWords.given(settings.get(ReadOptions.QUALITY_WORDS), Decoder::fold);
    codes =
        Optional.of(settings.get(ReadOptions.QUALITY_CODES))
            .filter(name -> !ReadOptions.AUTO.equals(name))
            .map(QualityCodes::named);
  }

  private static Option<List<String>> names(String key, String byDefault, String description) {
    return Option.of(
        key,
        byDefault,
        "names with commas between them",
        text -> text.isEmpty() ? List.<String>of() : List.of(text.split("\\s*,\\s*")),
        description);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static String fold(String word) {
    return word.strip().toLowerCase(Locale.ROOT);
  }

  /**
   * The reading of a point; empty if the payload is one of several for its topic, and lacks it.
   *
   * @param own the field that the point's name chooses, or empty
   */
  Optional<Reading> read(Payload payload, Point point, String own) throws BadPayload {
    String chosen = fold(own);
    Optional<String> path = payload.find(List.of(chosen, Payload.join(chosen, field)));
    if (path.isEmpty()) {
      if (own.isEmpty()) {
        throw new BadPayload("it has no field '" + field + "'; the option field names another");
      }
      return Optional.empty();
    }
    double value = value(payload.at(path.get()), point);
    Optional<String> said = payload.near(path.get(), qualityFields);
    Quality quality = said.isPresent() ? quality(said.get()) : Quality.GOOD;
    Optional<String> stamp = payload.near(path.get(), timeFields);
    return Optional.of(
        stamp.isPresent()
            ? new Reading(point, value, time(stamp.get()), quality)
            : Reading.unstamped(point, value, quality));
  }

  private static double value(String text, Point point) throws BadPayload {
    double number = Decimals.parse(text);
    if (Double.isFinite(number)) {
      return number;
    }
    if (NOTHING.contains(fold(text))) {
      return Double.NaN;
    }
    boolean isStatus = "status".equals(point.type());
    OptionalInt status = StatusWords.of(text);
    if (isStatus && status.isPresent()) {
      return status.getAsInt();
    }
    throw new BadPayload(
        ProblemLog.quote(text)
            + (isStatus ? " is not 1, 0, closed, open, on or off" : " is not a number"));
  }

  /** No code is guessed that could mean good in one system and bad in another, such as 0. */
  private Quality quality(String text) throws BadPayload {
    OptionalLong code = QualityCodes.number(text);
    Optional<Quality> quality = Optional.ofNullable(words.get(fold(text)));
    if (quality.isEmpty() && code.isPresent()) {
      quality =
          codes
              .or(() -> QualityCodes.suggestedBy(code.getAsLong()))
              .flatMap(system -> system.meaning(code.getAsLong()));
    }
    return quality
        .or(() -> QualityCodes.ofBitString(text))
        .or(() -> QualityWords.of(text))
        .orElseThrow(
            () ->
                new BadPayload(
                    "quality %s is not known; say what it means with the option quality-words%s"
                        .formatted(
                            ProblemLog.quote(text), code.isPresent() ? " or quality-codes" : "")));
  }

  private Instant time(String text) throws BadPayload {
    double count = Decimals.parse(text);
    if (count >= EARLIEST && count < LATEST_NANOS) {
      double perSecond = 1;
      while (count / perSecond >= LATEST) {
        perSecond *= 1000;
      }
      return Instant.EPOCH.plus(Math.round(count * (1e6 / perSecond)), ChronoUnit.MICROS);
    }
    try {
      String iso =
          text.substring(0, Math.min(text.length(), MAX_TIME))
              .replace(' ', 'T')
              .replaceFirst("(T.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
      Object parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
      return parsed instanceof OffsetDateTime zoned
          ? zoned.toInstant()
          : ((LocalDateTime) parsed).atZone(zone).toInstant();
    } catch (DateTimeException e) {
      throw new BadPayload(
          "time %s is neither ISO 8601 nor a count since 1970; see the option time-field"
              .formatted(ProblemLog.quote(text)),
          e);
    }
  }
}
