package org.truebus.diagram.internal.paint;

/** The colours of the diagram. Red is kept for what is wrong, and no voltage level has it. */
public final class Colours {
  public static final int PAPER = 0xFFFFFF;
  public static final int INK = 0x1F2933;
  public static final int QUIET = 0x52606D;
  public static final int FAINT = 0x9AA5B1;
  public static final int PANEL = 0xF5F7FA;
  public static final int BAD = 0xD11A2A;
  public static final int CAUTION = 0x9A5B00;
  public static final int CAUTION_FILL = 0xFFE08A;
  public static final int UNSEEN_FILL = 0xFFF4D6;
  public static final int SUGGESTED = 0x0B7A3E;
  public static final int CHANGED = 0x6B3FA0;
  public static final int CHANGED_FILL = 0xEBDFFA;
  public static final int SELECTED = 0x1A73E8;
  public static final int SELECTED_FILL = 0xDCE9FC;

  private static final int UNKNOWN_LEVEL = 0x34495E;
  private static final double[] LOWEST_KV = {
    600, 450, 300, 200, 145, 125, 90, 60, 40, 28, 16, 12, 1, 0
  };
  private static final int[] LEVELS = {
    0x212B36, 0x8E244D, 0x7B3FB5, 0x1B7F4B, 0x1558B0, 0x0099CC, 0x8F7A00,
    0xB8620B, 0x5B8C1A, 0x0E8A7D, 0xA6459B, 0x795548, 0x283593, 0x546E7A
  };

  private Colours() {}

  /** The colour of a voltage level, which is the same in every network. */
  public static int level(double kv) {
    for (int i = 0; kv > 0 && i < LEVELS.length; i++) {
      if (kv >= LOWEST_KV[i]) {
        return LEVELS[i];
      }
    }
    return UNKNOWN_LEVEL;
  }
}
