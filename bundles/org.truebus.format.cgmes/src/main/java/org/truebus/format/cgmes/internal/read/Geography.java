package org.truebus.format.cgmes.internal.read;

import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.text.Decimals;
import org.truebus.model.Substation;

/** Gives substations their places on earth, from GL. */
final class Geography {
  private final Conversion conversion;

  Geography(Conversion conversion) {
    this.conversion = conversion;
  }

  void read() {
    Model model = conversion.model();
    for (Substation site : conversion.network().getSubstations()) {
      model
          .find(site.getId())
          .flatMap(
              it ->
                  model
                      .referrer("Location", "PowerSystemResources", it)
                      .or(() -> it.known("Location")))
          .flatMap(location -> model.referrer("PositionPoint", "Location", location))
          .ifPresent(point -> locate(site, point));
    }
  }

  private void locate(Substation site, Resource point) {
    double longitude = Decimals.parse(point.text("xPosition"));
    double latitude = Decimals.parse(point.text("yPosition"));
    if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180) {
      site.setLatitude(latitude);
      site.setLongitude(longitude);
    } else {
      conversion.note("a position that is not in degrees is left out", point);
    }
  }
}
