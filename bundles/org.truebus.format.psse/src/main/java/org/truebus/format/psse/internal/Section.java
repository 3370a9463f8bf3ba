package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The kinds of record, under their names in RAWX, with the fields that we read. A slash starts a
 * record's next line, a plus marks a field that came with version 34, a star one that has its place
 * since 35, and an exclamation mark one of 36.
 */
enum Section {
  CASEID("the header", "ic sbase rev xfrrat nxfrat basfrq"),
  GENERAL("the general settings", "thrshz"),
  BUS("bus", "ibus name baskv ide area zone owner vm va nvhi nvlo"),
  LOAD(
      "load",
      "ibus loadid stat area zone pl ql ip iq yp yq owner scale intrpt +dgenp +dgenq +dgenm"),
  FIXSHUNT("fixed shunt", "ibus shntid stat gl bl"),
  VLTDROOP("voltage droop control", "name stat"),
  GENERATOR(
      "generator", "ibus machid pg qg qt qb vs ireg *nreg mbase zr zx rt xt gtap stat rmpct pt pb"),
  RATINGSET("rating set", "name description rate1"),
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
      "name mdc rdc / ibus1 type1 mode1 dcset1 acset1 aloss1 bloss1 minloss1"
          + " / ibus2 type2 mode2 dcset2 acset2 aloss2 bloss2 minloss2"),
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
      "ibus *shntid modsw adjm stat vswhi vswlo swreg *nreg rmpct rmidnt binit !name" + blocks()),
  GNE("GNE device", "name"),
  INDMACH(
      "induction machine",
      "ibus imid stat scode dcode area zone owner !name tcode bcode mbase ratekv pcode pset"),
  LOADTYPE("load type", "name"),
  INTERFACE("interface", "name"),
  INTERFACEELEMENT("interface element", "name"),
  SUB("substation", "isub name lati long"),
  SUBNODE("substation node", "isub inode name ibus stat"),
  SUBSWD("substation switching device", "isub inode jnode swdid name type stat nstat xpu rate1"),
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
    String present = layout(version);
    present = version >= 36 ? present.replace("!", "") : present.replaceAll(" !\\w+", "");
    present = version >= 35 ? present.replace("*", "") : present.replaceAll(" \\*\\w+", "");
    present = version >= 34 ? present.replace("+", "") : present.replaceAll(" \\+\\w+", "");
    return Arrays.stream(present.split(" / ")).map(line -> List.of(line.split(" "))).toList();
  }

  /** Some records have lost fields as well as gained them. */
  private String layout(int version) {
    if (this == BUS && version <= 30) {
      return "ibus name baskv ide gl bl area zone vm va";
    }
    if (this == SWSHUNT && version <= 31) {
      return layout.replace(" adjm stat", "").replace(" rmpct", version <= 29 ? "" : " rmpct");
    }
    return this == SYSSWD && version >= 36
        ? "ibus jbus ckt xpu rsetnam stat nstat met stype name"
        : layout;
  }

  /** The sections of a RAW file, in their order. */
  static List<Section> of(int version) {
    List<Section> sections = new ArrayList<>(List.of(values()));
    sections.removeIf(section -> !section.standsIn(version));
    if (version <= 30) {
      sections.remove(SWSHUNT);
      sections.add(sections.indexOf(IMPCOR), SWSHUNT);
    }
    return sections;
  }

  private boolean standsIn(int version) {
    return switch (this) {
      case CASEID, GENERAL, NTERMDCCONV, SUBNODE, SUBSWD, SUBTERM -> false;
      case VLTDROOP, RATINGSET, LOADTYPE, INTERFACE, INTERFACEELEMENT -> version >= 36;
      case SYSSWD, SUB -> version >= 34;
      case INDMACH -> version >= 33;
      case GNE -> version >= 32;
      case FIXSHUNT -> version >= 31;
      default -> true;
    };
  }
}
