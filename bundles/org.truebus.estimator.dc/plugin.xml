<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="dc"
        name="DC least squares"
        description="Angles and MW flows from active power alone, by one linear fit. It gives no voltage magnitudes or Mvar."
        class="org.truebus.estimator.dc.internal.DcLeastSquares"/>
  </extension>
</plugin>
