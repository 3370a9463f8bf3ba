<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="injection-correction"
        name="Injection correction"
        description="Corrects several suspect injections at once through load-flow sensitivities. Names only injections."
        class="org.truebus.baddata.injectioncorrection.internal.InjectionCorrection"/>
  </extension>
</plugin>
