<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="hypothesis-test"
        name="Hypothesis testing"
        description="Estimates the errors of all suspects together, and tests each."
        class="org.truebus.baddata.hypothesistest.internal.HypothesisTest"/>
  </extension>
</plugin>
