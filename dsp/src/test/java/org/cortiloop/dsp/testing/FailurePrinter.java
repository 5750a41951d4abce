package org.cortiloop.dsp.testing;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestWatcher;

/** Prints a failure at once, with its causes. Surefire does so only if it may also list every class that passes. */
public final class FailurePrinter implements TestWatcher {
    private static final Pattern FOREIGN_FRAME = Pattern.compile("(?m)^\\t+at (?!org\\.cortiloop\\.).*\\R");
    /** Not {@code System.err}, which Surefire sends to a file. */
    private static final PrintStream TERMINAL =
            new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);

    @Override
    public void testFailed(ExtensionContext test, Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        TERMINAL.println("FAILED " + test.getRequiredTestClass().getSimpleName() + " " + test.getDisplayName() + ": "
                + FOREIGN_FRAME.matcher(trace.toString()).replaceAll(""));
    }
}
