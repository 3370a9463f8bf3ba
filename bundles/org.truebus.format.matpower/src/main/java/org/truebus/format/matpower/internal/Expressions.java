package org.truebus.format.matpower.internal;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.truebus.format.matpower.internal.Value.Matrix;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/** Evaluates the part of MATLAB's expressions that case files use. */
final class Expressions {
  private static final int MAX_DEPTH = 50;

  private final Cursor cursor;
  private final Arithmetic arithmetic;
  private final Map<String, Value> variables;
  private int depth;

  /** Between brackets a blank separates entries, so that {@code [1 -2]} has two. */
  private boolean inBrackets;

  /** The value of {@code end} in the subscript being read. */
  private int last;

  Expressions(Cursor cursor, Arithmetic arithmetic, Map<String, Value> variables) {
    this.cursor = cursor;
    this.arithmetic = arithmetic;
    this.variables = variables;
  }

  /** An expression that stands alone or in parentheses. */
  Value expression() throws InputException {
    return nested(false);
  }

  /** An entry between brackets or braces. */
  Value entry() throws InputException {
    return nested(true);
  }

  /** Reads {@code rows, columns)}, and returns the two lists of indices. */
  int[][] subscripts(Matrix matrix) throws InputException {
    int[] rows = subscript(matrix.rows());
    cursor.expect(',');
    int[] columns = subscript(matrix.columns());
    cursor.expect(')');
    return new int[][] {rows, columns};
  }

  private int[] subscript(int size) throws InputException {
    int outer = last;
    last = size;
    Value subscript = cursor.accept(':') ? arithmetic.range(1, size) : expression();
    last = outer;
    return arithmetic.indices(subscript, size);
  }

  private Value nested(boolean brackets) throws InputException {
    if (++depth > MAX_DEPTH) {
      throw cursor.error("nested too deeply: the limit is " + MAX_DEPTH + " levels");
    }
    boolean outer = inBrackets;
    inBrackets = brackets;
    Value value = sum();
    if (cursor.accept(':')) {
      value = arithmetic.range(scalar(value), scalar(sum()));
    }
    inBrackets = outer;
    depth--;
    return value;
  }

  double scalar(Value value) throws InputException {
    Matrix matrix = arithmetic.numeric(value);
    if (!matrix.isScalar()) {
      throw cursor.error("cannot interpret this statement: expected a single number");
    }
    return matrix.data()[0];
  }

  private Value sum() throws InputException {
    Value value = product();
    while (true) {
      char sign = cursor.peek();
      boolean startsEntry = inBrackets && cursor.afterBlank() && !Cursor.isBlank(cursor.peek(1));
      if (sign != '+' && sign != '-' || startsEntry) {
        return value;
      }
      cursor.advance();
      value = arithmetic.combine(value, sign, true, product());
    }
  }

  private Value product() throws InputException {
    Value value = signed(true);
    while (atOperator("*/")) {
      boolean byElement = cursor.accept('.');
      char operator = cursor.peek();
      cursor.advance();
      value = arithmetic.combine(value, operator, byElement, signed(true));
    }
    return value;
  }

  private boolean atOperator(String operators) {
    cursor.skipBlanks();
    return operators.indexOf(cursor.peek(cursor.peek() == '.' ? 1 : 0)) >= 0;
  }

  /** A power binds more tightly than a sign before it, and powers group from the left. */
  private Value signed(boolean withPowers) throws InputException {
    boolean negative = false;
    for (cursor.skipBlanks(); cursor.peek() == '-' || cursor.peek() == '+'; cursor.skipBlanks()) {
      negative ^= cursor.peek() == '-';
      cursor.advance();
    }
    Value value = primary();
    while (withPowers && atOperator("^")) {
      boolean byElement = cursor.accept('.');
      cursor.advance();
      value = arithmetic.combine(value, '^', byElement, signed(false));
    }
    return negative ? arithmetic.map(value, x -> -x) : value;
  }

  private Value primary() throws InputException {
    if (cursor.atNumber()) {
      return Matrix.scalar(cursor.number());
    }
    if (cursor.peek() == '\'' || cursor.peek() == '"') {
      return new Value.Text(cursor.quoted());
    }
    if (cursor.accept('[')) {
      return new Literals(cursor, this, arithmetic).matrix();
    }
    if (cursor.accept('{')) {
      return new Literals(cursor, this, arithmetic).cells();
    }
    return cursor.accept('(') ? parenthesized() : named(cursor.name());
  }

  private Value parenthesized() throws InputException {
    Value value = expression();
    cursor.expect(')');
    return value;
  }

  private Value named(String name) throws InputException {
    if (name.isEmpty()) {
      throw cursor.unexpected("a value");
    }
    boolean call = (!inBrackets || cursor.peek() == '(') && cursor.accept('(');
    Value variable = variables.get(name);
    if (variable == null) {
      return call ? call(name) : Matrix.scalar(constant(name));
    }
    if (!call) {
      return variable;
    }
    Matrix matrix = arithmetic.numeric(variable);
    int[][] at = subscripts(matrix);
    return arithmetic.select(matrix, at[0], at[1]);
  }

  private Value call(String name) throws InputException {
    return switch (name) {
      case "zeros", "ones" -> {
        double rows = scalar(expression());
        cursor.expect(',');
        yield arithmetic.filled(rows, scalar(parenthesized()), "ones".equals(name) ? 1 : 0);
      }
      case "size" -> {
        Matrix matrix = arithmetic.numeric(expression());
        cursor.expect(',');
        boolean rows = arithmetic.indices(Matrix.scalar(scalar(parenthesized())), 2)[0] == 0;
        yield Matrix.scalar(rows ? matrix.rows() : matrix.columns());
      }
      default -> callByElement(name);
    };
  }

  private Value callByElement(String name) throws InputException {
    DoubleUnaryOperator function =
        switch (name) {
          case "sqrt" -> Math::sqrt;
          case "abs" -> Math::abs;
          case "exp" -> Math::exp;
          case "log" -> Math::log;
          case "sin" -> Math::sin;
          case "cos" -> Math::cos;
          case "tan" -> Math::tan;
          case "asin" -> Math::asin;
          case "acos" -> Math::acos;
          case "atan" -> Math::atan;
          default -> throw unknown(name);
        };
    return arithmetic.map(parenthesized(), function);
  }

  private double constant(String name) throws InputException {
    return switch (name) {
      case "Inf", "inf" -> Double.POSITIVE_INFINITY;
      case "NaN", "nan" -> Double.NaN;
      case "pi" -> Math.PI;
      case "true" -> 1;
      case "false" -> 0;
      case "end" -> last;
      default -> throw unknown(name);
    };
  }

  private InputException unknown(String name) {
    return cursor.error("cannot interpret " + ProblemLog.quote(name) + ": it is not defined here");
  }
}
