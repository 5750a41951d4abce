package org.cortiloop.feedback.testing;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Prerequisites;

/** The headless Chromium found on PATH. It is slow to start, so share one among a class's tests, on one thread. */
public final class Browser implements AutoCloseable {
    private static final List<String> NAMES = List.of("chromium", "chromium-browser", "google-chrome");
    private static final List<String> FLAGS = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");
    private static final double TIMEOUT_MS = 60_000;

    private final Playwright playwright;
    private final com.microsoft.playwright.Browser chromium;
    private final List<String> errors = new ArrayList<>();

    private Browser(Path executable) {
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        try {
            chromium = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(executable)
                            .setArgs(FLAGS));
        } catch (RuntimeException e) {
            playwright.close();
            throw e;
        }
    }

    /** Skips the test, or fails it under CI, if there is no Chromium. */
    public static Browser launch() {
        Optional<Path> executable = NAMES.stream()
                .flatMap(name -> Stream.of(
                                System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Prerequisites.require(executable.isPresent(), "Chromium on PATH");
        return new Browser(executable.orElseThrow());
    }

    /** An empty page with storage of its own. Closing it frees all that it used. */
    public Page newPage(int widthPx, int heightPx) {
        Page page = chromium.newPage(
                new com.microsoft.playwright.Browser.NewPageOptions().setViewportSize(widthPx, heightPx));
        page.setDefaultTimeout(TIMEOUT_MS);
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                errors.add(message.text());
            }
        });
        return page;
    }

    /** A new page of 800 by 450 pixels that has loaded the address. */
    public Page open(URI address) {
        Page page = newPage(800, 450);
        page.navigate(address.toString());
        return page;
    }

    /** The uncaught exceptions and Content-Security-Policy violations of all pages so far. */
    public List<String> errors() {
        return List.copyOf(errors);
    }

    @Override
    public void close() {
        chromium.close();
        playwright.close();
    }
}
