package org.truebus.format.psse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The kinds of record, under their names in RAWX, with the fields that we read. A slash starts a
 * record's next line, a plus marks a field that came with version 34, and a star one that has its
 * place since 35.
 */
enum Section {
  CASEID("the header", "ic sbase rev xfrrat nxfrat basfrq"),
  BUS("bus", "ibus name baskv ide area zone owner vm va nvhi nvlo"),
  LOAD(
      "load",
      "ibus loadid stat area zone pl ql ip iq yp yq owner scale intrpt +dgenp +dgenq +dgenm"),
  FIXSHUNT("fixed shunt", "ibus shntid stat gl bl"),
  GENERATOR(
      "generator", "ibus machid pg qg qt qb vs ireg *nreg mbase zr zx rt xt gtap stat rmpct pt pb"),
  ACLINE(
      "branch",
      "ibus jbus ckt rpu xpu bpu +name rate1 rate2 rate3"
          + " +rate".repeat(9)
          + " gi bi gj bj stat"),
  SYSSWD(
      "switching device",
      "ibus jbus ckt xpu rate1" + " rate".repeat(11) + " stat nstat met stype name"),
  TRANSFORMER(
      "transformer",
      "ibus jbus kbus ckt cw cz cm mag1 mag2 nmet name stat o1 f1 o2 f2 o3 f3 o4 f4 vecgrp +zcod"
          + " / r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar"
          + winding("1")
          + winding("2")
          + winding("3")),
  AREA("area", "iarea"),
  TWOTERMDC(
      "DC line",
      "name mdc rdc setvl vschd vcmod rcomp / ipr nbr anmxr anmnr rcr xcr ebasr trr tapr"
          + " / ipi nbi anmxi anmni rci xci ebasi tri tapi"),
  VSCDC(
      "VSC line",
      "name mdc rdc / ibus1 type1 mode1 dcset1 acset1 / ibus2 type2 mode2 dcset2 acset2"),
  IMPCOR("impedance correction table", "itable tap refact imfact"),
  NTERMDC("multi-terminal DC line", "name nconv ndcbs ndcln mdc"),
  NTERMDCCONV("converter", "name ib"),
  MSLINE("multi-section line", "ibus"),
  ZONE("zone", "izone"),
  IATRANS("inter-area transfer", "arfrom"),
  OWNER("owner", "iowner"),
  FACTS("FACTS device", "name ibus jbus mode pdes qdes vset"),
  SWSHUNT(
      "switched shunt",
      "ibus *shntid modsw adjm stat vswhi vswlo swreg *nreg rmpct rmidnt binit" + blocks()),
  GNE("GNE device", "name"),
  INDMACH(
      "induction machine",
      "ibus imid stat scode dcode area zone owner tcode bcode mbase ratekv pcode pset"),
  SUB("substation", "isub name lati long"),
  SUBNODE("substation node", "isub inode name ibus stat"),
  SUBSWD("substation switching device", "isub inode jnode swdid name type stat"),
  SUBTERM("substation terminal", "isub ibus inode type jbus kbus eqid");

  private final String kind;
  private final String layout;

  Section(String kind, String layout) {
    this.kind = kind;
    this.layout = layout;
  }

  private static String winding(String number) {
    String ratings = " wdg#rate1 rate rate" + " +rate".repeat(9);
    return (" / windv# nomv# ang#" + ratings + " cod# cont# *node# rma# rmi# vma# vmi# ntp# tab#")
        .replace("#", number);
  }

  private static String blocks() {
    return IntStream.rangeClosed(1, SwitchedShunts.BLOCKS)
        .mapToObj(k -> " *s# n# b#".replace("#", Integer.toString(k)))
        .collect(Collectors.joining());
  }

  String kind() {
    return kind;
  }

  /** The names of the fields on each line of a record. */
  List<List<String>> lines(int version) {
    String present = version >= 35 ? layout.replace("*", "") : layout.replaceAll(" \\*\\w+", "");
    present = version >= 34 ? present.replace("+", "") : present.replaceAll(" \\+\\w+", "");
    return Arrays.stream(present.split(" / ")).map(line -> List.of(line.split(" "))).toList();
  }

  /** Whether a RAW file of this version has a section of its own for these records. */
  boolean standsIn(int version) {
    return switch (this) {
      case CASEID, NTERMDCCONV, SUBNODE, SUBSWD, SUBTERM -> false;
      case SYSSWD, SUB -> version >= 34;
      case INDMACH -> version >= 33;
      default -> true;
    };
  }
}
