package org.truebus.history;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.history.internal.sql.Database;
import org.truebus.history.internal.sql.JsonTexts;
import org.truebus.report.Tables;
import org.truebus.report.table.JsonLines;

/** A stored scan in brief. Its parts mean what they do in a {@link ScanResult}. */
public record Verdict(
    long id,
    String time,
    Status status,
    int iterations,
    double objective,
    int degreesOfFreedom,
    Optional<ChiSquare> chiSquare,
    double modelError,
    List<String> badMeters,
    int findingCount,
    int violationCount) {

  public static Verdict of(long id, ScanResult result) {
    return new Verdict(
        id,
        result.scan().time(),
        result.status(),
        result.iterations(),
        result.objective(),
        result.degreesOfFreedom(),
        result.chiSquare(),
        result.modelError(),
        Tables.badMeterIds(result),
        result.findings().size(),
        result.violations().size());
  }

  /** Writes its fields into an open object, under the names that the full result has. */
  public void write(JsonLines json) throws IOException {
    json.number("id", id);
    json.text("time", time);
    json.text("status", status.code());
    json.number("iterations", iterations);
    json.number("objective", objective);
    json.number("degreesOfFreedom", degreesOfFreedom);
    if (chiSquare.isPresent()) {
      json.object(
          "chiSquare",
          () -> {
            json.number("statistic", chiSquare.get().statistic());
            json.number("limit", chiSquare.get().limit());
            json.flag("passed", chiSquare.get().passed());
          });
    } else {
      json.absent("chiSquare");
    }
    json.number("modelError", modelError);
    json.texts("badMeters", badMeters);
    json.number("findingCount", findingCount);
    json.number("violationCount", violationCount);
  }

  /** SQLite stores NaN as null. */
  void insert(Database database, long segment, long epochMillis) throws SQLException, IOException {
    ChiSquare test = chiSquare.orElse(new ChiSquare(Double.NaN, Double.NaN));
    database.update(
        "INSERT INTO scans VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        id,
        segment,
        epochMillis,
        time,
        status.code(),
        iterations,
        objective,
        degreesOfFreedom,
        test.statistic(),
        test.limit(),
        test.poorState(),
        modelError,
        JsonTexts.join(badMeters),
        findingCount,
        violationCount);
  }

  static Verdict read(ResultSet row) throws SQLException, IOException {
    ChiSquare test =
        new ChiSquare(
            real(row, "chi_square"), real(row, "chi_square_limit"), row.getBoolean("poor_state"));
    return new Verdict(
        row.getLong("id"),
        row.getString("time"),
        Status.valueOf(row.getString("status").toUpperCase(Locale.ROOT)),
        row.getInt("iterations"),
        real(row, "objective"),
        row.getInt("degrees_of_freedom"),
        Optional.of(test).filter(any -> !Double.isNaN(test.limit())),
        real(row, "model_error"),
        JsonTexts.split(row.getString("bad_meters")),
        row.getInt("findings"),
        row.getInt("violations"));
  }

  private static double real(ResultSet row, String column) throws SQLException {
    double value = row.getDouble(column);
    return row.wasNull() ? Double.NaN : value;
  }
}
