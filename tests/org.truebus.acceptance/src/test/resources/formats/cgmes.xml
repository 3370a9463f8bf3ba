<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#"
    xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:sample">
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/CoreEquipment-EU/3.0</md:Model.profile>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/SteadyStateHypothesis-EU/3.0</md:Model.profile>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/StateVariables-EU/3.0</md:Model.profile>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/Topology-EU/3.0</md:Model.profile>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/DiagramLayout-EU/3.0</md:Model.profile>
</md:FullModel>
<cim:BaseVoltage rdf:ID="_kv400">
  <cim:BaseVoltage.nominalVoltage>400</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:BaseVoltage rdf:ID="_kv110">
  <cim:BaseVoltage.nominalVoltage>110</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:Substation rdf:ID="_north">
  <cim:Substation.name>North</cim:Substation.name>
</cim:Substation>
<cim:Substation rdf:ID="_south">
  <cim:Substation.name>South</cim:Substation.name>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_n400">
  <cim:VoltageLevel.Substation rdf:resource="#_north"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_kv400"/>
  <cim:VoltageLevel.highVoltageLimit>420</cim:VoltageLevel.highVoltageLimit>
</cim:VoltageLevel>
<cim:VoltageLevel rdf:ID="_s400">
  <cim:VoltageLevel.Substation rdf:resource="#_south"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_kv400"/>
</cim:VoltageLevel>
<cim:VoltageLevel rdf:ID="_s110">
  <cim:VoltageLevel.Substation rdf:resource="#_south"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_kv110"/>
</cim:VoltageLevel>
<cim:Bay rdf:ID="_bay">
  <cim:Bay.VoltageLevel rdf:resource="#_n400"/>
</cim:Bay>
<cim:ConnectivityNode rdf:ID="_a">
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_n400"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="_j1">
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_bay"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="_j2">
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_bay"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="_b">
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_s400"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="_c">
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_s110"/>
</cim:ConnectivityNode>
<cim:BusbarSection rdf:ID="_bar">
  <cim:BusbarSection.name>Main</cim:BusbarSection.name>
</cim:BusbarSection>
<cim:Terminal rdf:ID="_bar1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_bar"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_a"/>
</cim:Terminal>
<cim:ExternalNetworkInjection rdf:ID="_grid">
  <cim:ExternalNetworkInjection.RegulatingControl rdf:resource="#_avr"/>
</cim:ExternalNetworkInjection>
<cim:Terminal rdf:ID="_grid1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_grid"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_a"/>
</cim:Terminal>
<cim:RegulatingControl rdf:ID="_avr">
  <cim:RegulatingControl.mode rdf:resource="http://iec.ch/TC57/CIM100#Kind.voltage"/>
  <cim:RegulatingControl.Terminal rdf:resource="#_grid1"/>
</cim:RegulatingControl>
<cim:Disconnector rdf:ID="_isolator">
  <cim:Disconnector.normalOpen>false</cim:Disconnector.normalOpen>
</cim:Disconnector>
<cim:Terminal rdf:ID="_isolator1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_isolator"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_a"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_isolator2">
  <cim:Terminal.sequenceNumber>2</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_isolator"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_j1"/>
</cim:Terminal>
<cim:Breaker rdf:ID="_breaker">
  <cim:Breaker.name>Q0</cim:Breaker.name>
  <cim:Breaker.normalOpen>false</cim:Breaker.normalOpen>
</cim:Breaker>
<cim:Terminal rdf:ID="_breaker1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_breaker"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_j1"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_breaker2">
  <cim:Terminal.sequenceNumber>2</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_breaker"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_j2"/>
</cim:Terminal>
<cim:ACLineSegment rdf:ID="_line">
  <cim:ACLineSegment.r>1.6</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>16</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.0001</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_line1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_line"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_j2"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_line2">
  <cim:Terminal.sequenceNumber>2</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_line"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b"/>
</cim:Terminal>
<cim:ACLineSegment rdf:ID="_spare">
  <cim:ACLineSegment.r>3.2</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>32</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_spare1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_spare"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_a"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_spare2">
  <cim:Terminal.sequenceNumber>2</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_spare"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b"/>
</cim:Terminal>
<cim:PowerTransformer rdf:ID="_tr">
</cim:PowerTransformer>
<cim:Terminal rdf:ID="_tr1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_tr"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_tr2">
  <cim:Terminal.sequenceNumber>2</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_tr"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:ID="_hv">
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_tr"/>
  <cim:PowerTransformerEnd.Terminal rdf:resource="#_tr1"/>
  <cim:PowerTransformerEnd.endNumber>1</cim:PowerTransformerEnd.endNumber>
  <cim:PowerTransformerEnd.ratedU>400</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.x>160</cim:PowerTransformerEnd.x>
  <cim:PowerTransformerEnd.ratedS>200</cim:PowerTransformerEnd.ratedS>
</cim:PowerTransformerEnd>
<cim:PowerTransformerEnd rdf:ID="_lv">
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_tr"/>
  <cim:PowerTransformerEnd.Terminal rdf:resource="#_tr2"/>
  <cim:PowerTransformerEnd.endNumber>2</cim:PowerTransformerEnd.endNumber>
  <cim:PowerTransformerEnd.ratedU>110</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.x>0</cim:PowerTransformerEnd.x>
</cim:PowerTransformerEnd>
<cim:RatioTapChanger rdf:ID="_tap">
  <cim:RatioTapChanger.TransformerEnd rdf:resource="#_hv"/>
  <cim:RatioTapChanger.lowStep>1</cim:RatioTapChanger.lowStep>
  <cim:RatioTapChanger.highStep>9</cim:RatioTapChanger.highStep>
  <cim:RatioTapChanger.neutralStep>5</cim:RatioTapChanger.neutralStep>
  <cim:RatioTapChanger.stepVoltageIncrement>1.25</cim:RatioTapChanger.stepVoltageIncrement>
</cim:RatioTapChanger>
<cim:ConformLoad rdf:ID="_town">
</cim:ConformLoad>
<cim:Terminal rdf:ID="_town1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_town"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:ID="_bank">
  <cim:LinearShuntCompensator.bPerSection>0.001</cim:LinearShuntCompensator.bPerSection>
  <cim:LinearShuntCompensator.maximumSections>3</cim:LinearShuntCompensator.maximumSections>
</cim:LinearShuntCompensator>
<cim:Terminal rdf:ID="_bank1">
  <cim:Terminal.sequenceNumber>1</cim:Terminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_bank"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c"/>
</cim:Terminal>
<cim:OperationalLimitType rdf:ID="_permanent">
  <cim:OperationalLimitType.kind rdf:resource="http://iec.ch/TC57/CIM100#Kind.patl"/>
</cim:OperationalLimitType>
<cim:OperationalLimitSet rdf:ID="_limits">
  <cim:OperationalLimitSet.Terminal rdf:resource="#_line1"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_ampacity">
  <cim:CurrentLimit.OperationalLimitSet rdf:resource="#_limits"/>
  <cim:CurrentLimit.OperationalLimitType rdf:resource="#_permanent"/>
  <cim:CurrentLimit.normalValue>1000</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:Analog rdf:ID="_flow">
  <cim:Analog.Terminal rdf:resource="#_line2"/>
  <cim:Analog.measurementType>ThreePhaseActivePower</cim:Analog.measurementType>
  <cim:Analog.unitMultiplier rdf:resource="http://iec.ch/TC57/CIM100#Kind.k"/>
  <cim:Analog.positiveFlowIn>false</cim:Analog.positiveFlowIn>
</cim:Analog>
<cim:AnalogValue rdf:ID="_flowValue">
  <cim:AnalogValue.Analog rdf:resource="#_flow"/>
  <cim:AnalogValue.value>53000</cim:AnalogValue.value>
  <cim:AnalogValue.sensorAccuracy>1.5</cim:AnalogValue.sensorAccuracy>
</cim:AnalogValue>
<cim:Discrete rdf:ID="_position">
  <cim:Discrete.PowerSystemResource rdf:resource="#_breaker"/>
  <cim:Discrete.measurementType>SwitchPosition</cim:Discrete.measurementType>
</cim:Discrete>
<cim:PhaseTapChangerAsymmetrical rdf:ID="_pst">
  <cim:PhaseTapChangerAsymmetrical.TransformerEnd rdf:resource="#_lv"/>
  <cim:PhaseTapChangerAsymmetrical.lowStep>1</cim:PhaseTapChangerAsymmetrical.lowStep>
  <cim:PhaseTapChangerAsymmetrical.highStep>5</cim:PhaseTapChangerAsymmetrical.highStep>
  <cim:PhaseTapChangerAsymmetrical.neutralStep>3</cim:PhaseTapChangerAsymmetrical.neutralStep>
  <cim:PhaseTapChangerAsymmetrical.normalStep>4</cim:PhaseTapChangerAsymmetrical.normalStep>
  <cim:PhaseTapChangerAsymmetrical.voltageStepIncrement>2</cim:PhaseTapChangerAsymmetrical.voltageStepIncrement>
  <cim:PhaseTapChangerAsymmetrical.windingConnectionAngle>60</cim:PhaseTapChangerAsymmetrical.windingConnectionAngle>
  <cim:PhaseTapChangerAsymmetrical.xMin>12</cim:PhaseTapChangerAsymmetrical.xMin>
  <cim:PhaseTapChangerAsymmetrical.xMax>15</cim:PhaseTapChangerAsymmetrical.xMax>
</cim:PhaseTapChangerAsymmetrical>
<cim:ExternalNetworkInjection rdf:about="#_grid">
  <cim:ExternalNetworkInjection.p>-80</cim:ExternalNetworkInjection.p>
  <cim:ExternalNetworkInjection.q>0</cim:ExternalNetworkInjection.q>
  <cim:ExternalNetworkInjection.referencePriority>1</cim:ExternalNetworkInjection.referencePriority>
  <cim:ExternalNetworkInjection.controlEnabled>true</cim:ExternalNetworkInjection.controlEnabled>
</cim:ExternalNetworkInjection>
<cim:RegulatingControl rdf:about="#_avr">
  <cim:RegulatingControl.enabled>true</cim:RegulatingControl.enabled>
  <cim:RegulatingControl.targetValue>408</cim:RegulatingControl.targetValue>
</cim:RegulatingControl>
<cim:Breaker rdf:about="#_breaker">
  <cim:Breaker.open>false</cim:Breaker.open>
</cim:Breaker>
<cim:RatioTapChanger rdf:about="#_tap">
  <cim:RatioTapChanger.step>7</cim:RatioTapChanger.step>
</cim:RatioTapChanger>
<cim:ConformLoad rdf:about="#_town">
  <cim:ConformLoad.p>80</cim:ConformLoad.p>
  <cim:ConformLoad.q>30</cim:ConformLoad.q>
</cim:ConformLoad>
<cim:LinearShuntCompensator rdf:about="#_bank">
  <cim:LinearShuntCompensator.sections>2</cim:LinearShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:SvTapStep rdf:ID="_s">
  <cim:SvTapStep.TapChanger rdf:resource="#_tap"/>
  <cim:SvTapStep.position>6</cim:SvTapStep.position>
</cim:SvTapStep>
<cim:SvVoltage rdf:ID="_v">
  <cim:SvVoltage.TopologicalNode rdf:resource="#_t"/>
  <cim:SvVoltage.v>408</cim:SvVoltage.v>
  <cim:SvVoltage.angle>0</cim:SvVoltage.angle>
</cim:SvVoltage>
<cim:TopologicalNode rdf:ID="_t">
  <cim:TopologicalNode.BaseVoltage rdf:resource="#_kv400"/>
</cim:TopologicalNode>
<cim:ConnectivityNode rdf:about="#_a">
  <cim:ConnectivityNode.TopologicalNode rdf:resource="#_t"/>
</cim:ConnectivityNode>
<cim:Diagram rdf:ID="_d">
</cim:Diagram>
<cim:DiagramObject rdf:ID="_o1">
  <cim:DiagramObject.Diagram rdf:resource="#_d"/>
  <cim:DiagramObject.IdentifiedObject rdf:resource="#_bar"/>
</cim:DiagramObject>
<cim:DiagramObjectPoint rdf:ID="_p1">
  <cim:DiagramObjectPoint.DiagramObject rdf:resource="#_o1"/>
  <cim:DiagramObjectPoint.xPosition>0</cim:DiagramObjectPoint.xPosition>
  <cim:DiagramObjectPoint.yPosition>1</cim:DiagramObjectPoint.yPosition>
</cim:DiagramObjectPoint>
<cim:DiagramObject rdf:ID="_o2">
  <cim:DiagramObject.Diagram rdf:resource="#_d"/>
  <cim:DiagramObject.IdentifiedObject rdf:resource="#_b"/>
</cim:DiagramObject>
<cim:DiagramObjectPoint rdf:ID="_p2">
  <cim:DiagramObjectPoint.DiagramObject rdf:resource="#_o2"/>
  <cim:DiagramObjectPoint.xPosition>4</cim:DiagramObjectPoint.xPosition>
  <cim:DiagramObjectPoint.yPosition>9</cim:DiagramObjectPoint.yPosition>
</cim:DiagramObjectPoint>
</rdf:RDF>
