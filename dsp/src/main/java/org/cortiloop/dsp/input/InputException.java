package org.cortiloop.dsp.input;

/** A file, protocol or argument cannot be used. The message is a plain sentence for the user: cause and remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private String key = "";
    private String value = "";

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** An error about one key of a protocol, such as {@code amplifier.port}. A form shows it beside that field. */
    public static InputException forKey(String dottedKey, String message) {
        InputException error = new InputException(message);
        error.key = dottedKey;
        return error;
    }

    /** As {@link #forKey(String, String)}, with a cause. */
    public static InputException forKey(String dottedKey, String message, Throwable cause) {
        InputException error = forKey(dottedKey, message);
        error.initCause(cause);
        return error;
    }

    /** An error about a value, such as a channel's name. The reader of the protocol finds the key that holds it. */
    public static InputException forValue(String value, String message) {
        InputException error = new InputException(message);
        error.value = value;
        return error;
    }

    /** The dotted key or section that is at fault, or empty if that is not known. */
    public String key() {
        return key;
    }

    /** What {@link #forValue} was given, or empty. */
    public String value() {
        return value;
    }
}
