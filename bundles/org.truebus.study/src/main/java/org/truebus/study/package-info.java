/**
 * Studies: analyses that declare what they take, and return a document. Each is a command, a page
 * of the workbench and a report, with no further code.
 *
 * <p>A study's bundle is a singleton that requires {@code org.truebus.study}, which brings the
 * engine and the document model with it. Its {@code plugin.xml} gives the name of the command:
 *
 * <pre>{@code
 * <extension point="org.truebus.engine.studies">
 *   <study id="low-voltage" name="Low voltages" description="List the low voltages of a series."
 *       class="org.example.LowVoltage"/>
 * </extension>
 * }</pre>
 *
 * <pre>{@code
 * public final class LowVoltage implements Study {
 *   static final Option<Double> LIMIT = Option.number("limit", 0.95, 0, 2, "Lowest voltage, pu");
 *
 *   public List<Option<?>> options() { return List.of(LIMIT); }
 *   public Meters meters() { return Meters.SERIES; }
 *   public boolean takesEstimateOptions() { return true; }
 *
 *   public StudyResult run(Request request, Progress progress) throws IOException {
 *     double limit = request.get(LIMIT);
 *     List<BusResult> low = new ArrayList<>();
 *     Runner.Tally tally = request.estimate(request.pipeline(request.grid()).build(), progress,
 *         result -> result.buses().stream().filter(bus -> bus.vm() < limit).forEach(low::add));
 *     List<Column<BusResult>> columns = List.of(
 *         Column.text("bus", "Bus", BusResult::id),
 *         Column.number("vm", "Voltage (pu)", 4, BusResult::vm));
 *     Table<BusResult> table = new Table<>("low", columns, low).about(Subject.BUS, BusResult::id);
 *     return StudyResult.of(new Document("Low voltages", List.of(low.size() + " are low."),
 *         tally.allSolved(), List.of(), List.of(new Document.Section("Buses", "", table))));
 *   }
 * }
 * }</pre>
 *
 * <dl>
 *   <dt>Options
 *   <dd>{@code Option.list} and {@code repeatable()} make one that may be given many times.
 *   <dt>Files
 *   <dd>Declare them in {@link org.truebus.study.Study#files}, and get them from {@link
 *       org.truebus.study.Request#file}. An output that is an input is refused before the run.
 *   <dt>Scans
 *   <dd>{@link org.truebus.study.Request#measurements} streams them, as often as the study likes.
 *   <dt>Parallel work
 *   <dd>{@link org.truebus.study.Request#workers} uses every core. A {@link org.truebus.study.Job}
 *       given to {@link org.truebus.study.Request#run} can also go to Spark.
 *   <dt>The result
 *   <dd>The document is for people: text, HTML and the workbench. Text shows ten rows of a section
 *       marked {@code worstFirst}, and a document that is not {@code complete} gives exit code 3.
 *       The constructor of {@link org.truebus.study.StudyResult} takes the CSV tables and the JSON
 *       fields apart from it. {@code Column.texts} and {@code Column.nested} put lists in a row,
 *       and {@code Table.withElements} says what the diagram shows for a row.
 * </dl>
 */
package org.truebus.study;
