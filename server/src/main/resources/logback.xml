<configuration>
  <!-- Standard output belongs to results. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%msg%n${cortiloop.traces:-%nopex}</pattern>
    </encoder>
  </appender>
  <root level="${cortiloop.log:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
