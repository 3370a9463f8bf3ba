package org.truebus.format.excel.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.format.meters.TableFormat;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Rows;

/** The rows of a sheet, read one at a time. */
final class SheetRows implements Rows {
  /** Excel's own limit. */
  private static final int MAX_COLUMNS = 16_384;

  private final Workbook workbook;
  private final XMLStreamReader xml;
  private final List<String> cells = new ArrayList<>();
  private final MergedCells merged;
  private final TreeMap<Integer, Cell> stored = new TreeMap<>();
  private final Set<String> fractions = new HashSet<>();
  private int line;
  private int width;

  private SheetRows(Workbook workbook, String part) throws IOException, XMLStreamException {
    this.workbook = workbook;
    this.xml = workbook.archive().open(part);
    this.merged = new MergedCells(workbook, part);
  }

  /** Opens a sheet at its header; empty if none of its first rows is one. */
  static Optional<Rows> open(
      Workbook workbook, Workbook.Sheet sheet, Predicate<List<String>> isHeader)
      throws IOException {
    try {
      SheetRows rows = new SheetRows(workbook, sheet.part());
      return rows.findHeader(isHeader) ? Optional.of(rows) : Optional.empty();
    } catch (XMLStreamException e) {
      throw workbook.archive().damaged(Problem.WHOLE_FILE, e);
    }
  }

  private boolean findHeader(Predicate<List<String>> isHeader) throws IOException {
    for (int titles = 0; titles <= TableFormat.MAX_TITLE_ROWS && next(); titles++) {
      if (isHeader.test(cells)) {
        width = cells.size();
        merged.endHeader();
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean next() throws IOException {
    try {
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT
            && "row".equals(xml.getLocalName())
            && readRow()) {
          return true;
        }
      }
      return false;
    } catch (XMLStreamException e) {
      throw workbook.archive().damaged(line, e);
    }
  }

  /** A sheet stores no empty cells, and cells cannot slip, so notes beside a table do no harm. */
  private boolean readRow() throws XMLStreamException, InputException {
    double number = Decimals.parse(Archive.attribute(xml, "r"));
    line = number >= 1 ? (int) Math.min(number, 1e9) : line + 1;
    readCells();
    merged.enter(line, stored);
    if (stored.isEmpty() || width > 0 && stored.firstKey() >= width) {
      return false;
    }
    merged.fill(stored, width);
    cells.clear();
    fractions.clear();
    stored.headMap(width == 0 ? MAX_COLUMNS : width).forEach(this::put);
    boolean remark = cells.size() == 1 && cells.get(0).startsWith("#");
    if (cells.isEmpty() || remark) {
      return false;
    }
    padTo(width);
    return true;
  }

  private void readCells() throws XMLStreamException, InputException {
    stored.clear();
    int column = -1;
    while (xml.next() != XMLStreamConstants.END_ELEMENT || !"row".equals(xml.getLocalName())) {
      if (xml.isStartElement() && "c".equals(xml.getLocalName())) {
        column = Cell.column(Archive.attribute(xml, "r"), column + 1);
        String type = Archive.attribute(xml, "t");
        String content = workbook.cell(type, Archive.attribute(xml, "s"), Archive.text(xml));
        String text = content.replace('\u00A0', ' ').strip();
        if (!text.isEmpty() && column < MAX_COLUMNS) {
          stored.put(column, new Cell(text, type.isEmpty() || "n".equals(type)));
        }
      }
    }
  }

  private void put(int column, Cell cell) {
    padTo(column);
    cells.add(cell.text());
    if (cell.number() && cell.text().indexOf('.') >= 0) {
      fractions.add(cell.text().replace("%", ""));
    }
  }

  private void padTo(int size) {
    while (cells.size() < size) {
      cells.add("");
    }
  }

  @Override
  public boolean storesAsNumber(String text) {
    return fractions.contains(text);
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public List<String> cells() {
    return cells;
  }

  @Override
  public void close() {
    // The sheet is in memory.
  }
}
