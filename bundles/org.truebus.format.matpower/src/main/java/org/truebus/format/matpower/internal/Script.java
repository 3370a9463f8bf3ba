package org.truebus.format.matpower.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.format.matpower.internal.Value.Matrix;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/**
 * Runs the statements of a case file: assignments, MATPOWER's column names, {@code if} and {@code
 * clear}. Those that only print are skipped. Any other is refused, as it might change the network.
 */
final class Script {
  static final int MAX_VARIABLES = 10_000;
  private static final Set<String> BLOCKS = Set.of("if", "for", "while", "switch", "try");
  private static final Set<String> ENDS =
      Set.of("end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch");

  /** These act on the screen, a clock or a log, and on no variable. */
  private static final Set<String> HARMLESS =
      Set.of(
          ("beep clc clf close diary disp display drawnow echo figure format fprintf more pause"
                  + " printf puts tic toc warning who whos")
              .split(" "));

  /** The functions that can set a variable from inside an argument. */
  private static final Set<String> SIDE_EFFECTS =
      Set.of("assignin", "builtin", "eval", "evalc", "evalin", "feval", "load", "run");

  private final Map<String, Value> variables = new LinkedHashMap<>();
  private final Cursor cursor;
  private final Arithmetic arithmetic;
  private final Expressions expressions;
  private String function = "";
  private String prefix = "mpc.";
  private int openIfs;

  private Script(String text, ProblemLog log) {
    cursor = new Cursor(text, log);
    arithmetic = new Arithmetic(cursor, text.length());
    expressions = new Expressions(cursor, arithmetic, variables);
  }

  static Script run(String text, ProblemLog log) throws InputException {
    Script script = new Script(text, log);
    while (script.nextStatement() && script.statement()) {
      script.endStatement();
    }
    return script;
  }

  /** The name of the file's function; empty if it is a plain script. */
  String function() {
    return function;
  }

  /** The fields of the case that the file returns. */
  Map<String, Value> fields() {
    Map<String, Value> fields = new LinkedHashMap<>();
    variables.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            fields.put(name.substring(prefix.length()), value);
          }
        });
    return fields;
  }

  int lastLine() {
    return cursor.line();
  }

  private boolean nextStatement() throws InputException {
    // Some editors end a file with the control character SUB.
    for (cursor.skipBlanks(); "\n;,\u001A".indexOf(cursor.peek()) >= 0; cursor.skipBlanks()) {
      cursor.advance();
    }
    if (cursor.atEnd() && openIfs > 0) {
      throw cursor.unexpected("'end'");
    }
    return !cursor.atEnd();
  }

  private void endStatement() throws InputException {
    cursor.skipBlanks();
    if (!cursor.atEndOfStatement()) {
      throw cursor.unexpected("the end of the statement");
    }
  }

  /** Runs one statement, and says whether to go on. */
  private boolean statement() throws InputException {
    if (cursor.accept('[')) {
      assignColumnNames();
      return true;
    }
    String word = cursor.name();
    switch (word) {
      case "" -> throw cursor.unexpected("a name");
      case "function" -> header();
      case "if" -> enterIf();
      case "else", "elseif" -> leaveIf();
      case "end", "endif", "endfunction" -> openIfs = Math.max(0, openIfs - 1);
      case "define_constants" -> defineConstants();
      case "return" -> {
        return false;
      }
      default -> assign(word);
    }
    return true;
  }

  private void header() throws InputException {
    if (!function.isEmpty()) {
      throw cursor.error("cannot interpret a second function in a case file");
    }
    List<String> outputs = cursor.accept('[') ? names() : List.of(cursor.name());
    // Version 1 of the format returns each table as a variable of its own.
    prefix = outputs.size() == 1 ? outputs.get(0) + "." : "";
    cursor.expect('=');
    function = cursor.name();
    cursor.restOfLine();
  }

  private List<String> names() throws InputException {
    List<String> names = new ArrayList<>();
    while (!cursor.accept(']')) {
      String name = cursor.accept('~') ? "~" : cursor.name();
      if (name.isEmpty() || names.size() > MAX_VARIABLES) {
        throw cursor.unexpected("a name or ']'");
      }
      names.add(name);
      cursor.accept(',');
    }
    return names;
  }

  private void assignColumnNames() throws InputException {
    List<String> names = names();
    cursor.expect('=');
    String source = cursor.name();
    List<Integer> values = List.copyOf(ColumnNames.of(source).values());
    if (values.size() < names.size()) {
      throw cursor.error("cannot interpret the call of " + ProblemLog.quote(source));
    }
    if (cursor.accept('(')) {
      cursor.expect(')');
    }
    for (int i = 0; i < names.size(); i++) {
      store(names.get(i), Matrix.scalar(values.get(i)));
    }
  }

  private void defineConstants() throws InputException {
    for (String source : ColumnNames.functions()) {
      for (Map.Entry<String, Integer> constant : ColumnNames.of(source).entrySet()) {
        store(constant.getKey(), Matrix.scalar(constant.getValue()));
      }
    }
  }

  private void assign(String name) throws InputException {
    if (variables.get(name) instanceof Matrix target && cursor.accept('(')) {
      int[][] at = expressions.subscripts(target);
      cursor.expect('=');
      cursor.skipBlanks();
      if (Arrays.stream(at[1]).distinct().count() == target.columns() && cursor.accept("[]")) {
        store(name, arithmetic.without(target, at[0]));
      } else {
        arithmetic.assign(target, at[0], at[1], expressions.expression());
      }
    } else if (cursor.accept('=')) {
      cursor.skipBlanks();
      if (cursor.accept("struct()")) {
        variables.keySet().removeIf(field -> field.startsWith(name + "."));
        return;
      }
      boolean literal = cursor.peek() == '[';
      Value value = expressions.expression();
      // Parts of a matrix are assigned in place, so two variables must not share one.
      store(name, !literal && value instanceof Matrix ? arithmetic.map(value, x -> x) : value);
    } else {
      command(name);
    }
  }

  private void command(String name) throws InputException {
    if ("clear".equals(name) || "clearvars".equals(name)) {
      clear(name);
    } else if (HARMLESS.contains(name)) {
      for (String called : Skipper.names(cursor)) {
        if (SIDE_EFFECTS.contains(called)) {
          throw cursor.error("cannot interpret the call of " + ProblemLog.quote(called));
        }
      }
    } else if (!cursor.atEndOfStatement() || !isDefined(name)) {
      // A variable's name alone only prints it.
      throw refusal(name);
    }
  }

  private boolean isDefined(String name) throws InputException {
    arithmetic.spend(variables.size());
    return variables.keySet().stream().anyMatch(variable -> isPartOf(variable, name));
  }

  private static boolean isPartOf(String variable, String whole) {
    return variable.equals(whole) || variable.startsWith(whole + ".");
  }

  private InputException refusal(String name) {
    return cursor.error(
        "cannot interpret the statement " + ProblemLog.quote(name + " " + cursor.restOfLine()));
  }

  /** Really forgets, so that what MATLAB would not return is not imported. */
  private void clear(String command) throws InputException {
    if (variables.isEmpty()) {
      Skipper.names(cursor);
      return;
    }
    boolean call = cursor.accept('(');
    boolean named = false;
    for (cursor.skipBlanks();
        call ? !cursor.accept(')') : !cursor.atEndOfStatement();
        cursor.skipBlanks()) {
      boolean quoted = cursor.peek() == '\'' || cursor.peek() == '"';
      String name = quoted ? cursor.quoted() : call ? "" : cursor.name();
      if (!name.matches("\\w+")) {
        throw refusal(command);
      }
      arithmetic.spend(variables.size());
      boolean all = "all".equals(name) || "variables".equals(name);
      variables.keySet().removeIf(variable -> all || isPartOf(variable, name));
      named = true;
      if (call) {
        cursor.accept(',');
      }
    }
    if (!named) {
      variables.clear();
    }
  }

  private void store(String name, Value value) throws InputException {
    arithmetic.spend(32);
    variables.put(name, value);
    if (variables.size() > MAX_VARIABLES) {
      throw cursor.error("too large: the limit is " + MAX_VARIABLES + " variables");
    }
  }

  private void enterIf() throws InputException {
    String reached = "elseif";
    while ("elseif".equals(reached)) {
      reached = expressions.scalar(expressions.expression()) != 0 ? "else" : skipBlock();
    }
    openIfs += "end".equals(reached) ? 0 : 1;
  }

  private void leaveIf() throws InputException {
    if (openIfs == 0) {
      throw cursor.error("cannot interpret 'else' without 'if'");
    }
    String reached = "";
    while (!"end".equals(reached)) {
      reached = skipBlock();
    }
    openIfs--;
  }

  /** Skips statements up to the {@code else}, {@code elseif} or {@code end} of this block. */
  private String skipBlock() throws InputException {
    int depth = 0;
    while (!cursor.atEnd()) {
      Skipper.names(cursor);
      cursor.advance();
      String name = cursor.name();
      String word = ENDS.contains(name) ? "end" : name;
      if (depth == 0 && ("end".equals(word) || "else".equals(word) || "elseif".equals(word))) {
        return word;
      }
      depth += BLOCKS.contains(word) ? 1 : 0;
      depth -= "end".equals(word) ? 1 : 0;
    }
    throw cursor.unexpected("'end'");
  }
}
