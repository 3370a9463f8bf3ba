<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="huber"
        name="Huber"
        description="Least squares for small residuals and absolute values for large ones, so that gross errors pull little."
        class="org.example.huber.HuberEstimator"/>
  </extension>
</plugin>
