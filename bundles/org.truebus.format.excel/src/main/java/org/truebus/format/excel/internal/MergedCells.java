package org.truebus.format.excel.internal;

import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import org.truebus.io.InputException;

/** The merged ranges of a sheet. Each shows the value of its first cell, which alone is stored. */
final class MergedCells {
  private final Archive archive;
  private final Queue<Range> ahead = new PriorityQueue<>(Comparator.comparingInt(Range::top));

  /** The ranges that reach the present row, by their first column. */
  private final TreeMap<Integer, Filled> open = new TreeMap<>();

  private record Range(int top, int left, int bottom, int right) {}

  private record Filled(Range range, Cell value) {}

  /** A sheet lists its ranges after its rows, so they take a pass of their own. */
  MergedCells(Workbook workbook, String part) throws IOException {
    archive = workbook.archive();
    if (archive.mayMention(part, "mergeCell")) {
      archive.read(
          part,
          xml -> {
            String[] corners = Archive.attribute(xml, "ref").split(":");
            if ("mergeCell".equals(xml.getLocalName()) && corners.length == 2) {
              workbook.spend();
              ahead.add(
                  new Range(
                      Cell.row(corners[0]),
                      Cell.column(corners[0], 0),
                      Cell.row(corners[1]),
                      Cell.column(corners[1], 0)));
            }
          });
    }
  }

  /** Moves down to a row, and drops the values that ranges hide in it. */
  void enter(int row, TreeMap<Integer, Cell> cells) throws InputException {
    open.values().removeIf(filled -> filled.range.bottom < row);
    while (!ahead.isEmpty() && ahead.peek().top <= row) {
      Range range = ahead.remove();
      if (range.bottom >= row && range.left <= range.right) {
        Map.Entry<Integer, Filled> before = open.floorEntry(range.right);
        if (before != null && before.getValue().range.right >= range.left) {
          throw archive.error("the workbook is damaged: merged cells overlap in row " + row);
        }
        Cell first = range.top == row ? cells.getOrDefault(range.left, Cell.EMPTY) : Cell.EMPTY;
        open.put(range.left, new Filled(range, first));
      }
    }
    for (Filled filled : open.values()) {
      Range range = filled.range;
      cells.subMap(range.left, range.top < row, range.right, true).clear();
    }
  }

  /**
   * Repeats each range's value in the present row. Text that opens a row is a caption, such as
   * "Total", and is not spread to the right; nor is anything before the table's width is known.
   */
  void fill(TreeMap<Integer, Cell> cells, int width) {
    for (Filled filled : open.values()) {
      int left = filled.range.left;
      boolean caption = !filled.value.number() && cells.lowerKey(left) == null;
      int right = caption ? left : Math.max(left, Math.min(filled.range.right, width - 1));
      for (int column = left; column <= right && !filled.value.text().isEmpty(); column++) {
        cells.put(column, filled.value);
      }
    }
  }

  /** The titles of a header do not run on into the rows below it. */
  void endHeader() {
    open.clear();
  }
}
