<?xml version="1.0" encoding="UTF-8"?>
<ipojo xmlns="org.apache.felix.ipojo">
  <!-- src/providers.ts -->

  <component classname="Greeter">
    <provides>
      <property field="language"/>
    </provides>
    <properties>
      <property field="message"/>
    </properties>
  </component>
  <instance component="Greeter" name="english"/>

  <!-- src/injection.ts -->

  <component classname="FieldConsumer">
    <requires field="hello"/>
  </component>
  <instance component="FieldConsumer" name="consumer"/>

  <component classname="CallbackConsumer">
    <requires>
      <callback type="bind" method="bindHello"/>
      <callback type="unbind" method="unbindHello"/>
      <callback type="modified" method="modifiedHello"/>
    </requires>
  </component>

  <component classname="Signatures">
    <requires id="hello">
      <callback type="bind" method="nothing"/>
      <callback type="bind" method="service"/>
      <callback type="bind" method="reference"/>
      <callback type="bind" method="both"/>
      <callback type="bind" method="map"/>
      <callback type="bind" method="record"/>
    </requires>
  </component>

  <component classname="ConstructorConsumer">
    <requires constructor-parameter="0"/>
  </component>

  <component classname="MixedConsumer">
    <requires field="hello" id="hello">
      <callback type="bind" method="bindHello"/>
      <callback type="unbind" method="unbindHello"/>
    </requires>
  </component>

  <component classname="Notified">
    <requires specification="Hello">
      <callback type="bind" method="bindHello"/>
    </requires>
  </component>

  <component classname="LazyProvider">
    <provides/>
    <requires field="log">
      <callback type="bind" method="bindLog"/>
    </requires>
  </component>

  <!-- src/aggregates.ts -->

  <component classname="ArrayConsumer">
    <requires field="hellos"/>
  </component>

  <!-- A Java name stands for its last part. -->
  <component classname="org.example.ListConsumer">
    <requires field="hellos" specification="org.example.Hello"/>
  </component>

  <!-- A path tells apart classes that share a name. -->
  <component classname="src/aggregates#SetConsumer">
    <requires field="hellos"/>
  </component>

  <component classname="AggregateCallbacks">
    <requires aggregate="true">
      <callback type="bind" method="bindHello"/>
      <callback type="unbind" method="unbindHello"/>
    </requires>
  </component>

  <!-- src/optional.ts -->

  <component classname="OptionalField">
    <requires field="hello" optional="true"/>
  </component>

  <component classname="OptionalCallbacks">
    <requires optional="true">
      <callback type="bind" method="bindHello"/>
      <callback type="unbind" method="unbindHello"/>
    </requires>
  </component>

  <component classname="OptionalArray">
    <requires field="hellos" optional="true"/>
  </component>

  <component classname="OptionalAggregateCallbacks">
    <requires aggregate="true" optional="true">
      <callback type="bind" method="bindHello"/>
      <callback type="unbind" method="unbindHello"/>
    </requires>
  </component>

  <!-- src/selection.ts -->

  <component classname="FrenchChecker">
    <requires field="dictionary" filter="(language=fr)"/>
  </component>

  <component classname="EnglishWatcher">
    <requires filter="(language=en)">
      <callback type="bind" method="bindDictionary"/>
      <callback type="unbind" method="unbindDictionary"/>
      <callback type="modified" method="modifiedDictionary"/>
    </requires>
  </component>

  <component classname="FilteredConsumer" name="Translated">
    <requires field="hello" id="greeter" filter="(language=en)">
      <callback type="bind" method="bind"/>
      <callback type="unbind" method="unbind"/>
    </requires>
  </component>
  <instance component="Translated" name="in-english"/>
  <instance component="Translated" name="in-french">
    <property name="requires.filters">
      <property name="greeter" value="(language=fr)"/>
    </property>
  </instance>
  <instance component="Translated" name="in-german">
    <property name="requires.filters">
      <property name="greeter" value="(language=de)"/>
    </property>
  </instance>

  <component classname="LoyalConsumer">
    <requires field="hello" from="french"/>
  </component>

  <component classname="TargetedConsumer" name="Targeted">
    <requires field="hello" id="greeter">
      <callback type="bind" method="bind"/>
      <callback type="unbind" method="unbind"/>
    </requires>
  </component>
  <instance component="Targeted" name="from-anyone"/>
  <instance component="Targeted" name="from-french">
    <property name="requires.from">
      <property name="greeter" value="french"/>
    </property>
  </instance>
  <instance component="Targeted" name="from-german">
    <property name="requires.from">
      <property name="greeter" value="german"/>
    </property>
  </instance>

  <!-- src/policies.ts -->

  <component classname="StaticConsumer">
    <requires field="hellos" policy="static"/>
  </component>

  <component classname="RankedConsumer">
    <requires field="hellos" policy="dynamic-priority"/>
  </component>

  <component classname="SortedConsumer">
    <requires field="hellos" policy="dynamic-priority" comparator="ByLanguage"/>
  </component>

  <!-- src/no-service.ts. The build imports the classes of src/fallbacks.ts for it. -->

  <component classname="WithNullable">
    <requires field="log" optional="true"/>
  </component>

  <component classname="WithNull">
    <requires field="log" optional="true" nullable="false"/>
  </component>

  <component classname="WithDefault">
    <requires field="log" optional="true" default-implementation="MemoryLog"/>
  </component>

  <component classname="WithException">
    <requires field="log" optional="true" exception="NoServiceError"/>
  </component>

  <component classname="WithTimeout">
    <requires field="authentication" optional="true" exception="UpdateInProgressError" timeout="1000"/>
  </component>

  <!-- src/proxies.ts -->

  <component classname="Hotel">
    <requires field="hello"/>
    <requires field="hellos"/>
  </component>

  <component classname="Hostel">
    <requires field="hello" proxy="false"/>
  </component>
</ipojo>
