package org.cortiloop.drivers.amplifier;

/** What each of Cortiloop's own drivers says of itself. */
public abstract class BuiltInDriver<S extends Record> implements AmplifierDriver<S> {
    private final String name;
    private final String description;
    private final Class<S> settingsType;

    protected BuiltInDriver(String name, String description, Class<S> settingsType) {
        this.name = name;
        this.description = description;
        this.settingsType = settingsType;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String description() {
        return description;
    }

    @Override
    public final Class<S> settingsType() {
        return settingsType;
    }
}
