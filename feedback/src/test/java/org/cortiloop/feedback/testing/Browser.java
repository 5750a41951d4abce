package org.cortiloop.feedback.testing;

import com.microsoft.playwright.BrowserContext;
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

/** Some pages of the headless Chromium found on PATH. All tests of a JVM share its process, one thread at a time. */
public final class Browser implements AutoCloseable {
    /** The headless shell builds no window around a page, and so opens one for a quarter of the processor time. */
    private static final List<String> NAMES =
            List.of("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");

    private static final List<String> FLAGS = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");
    private static final double TIMEOUT_MS = 60_000;

    /** Stands in for the worker that computes the hand, and gives a model with no surface. */
    private static final String NO_HAND = """
            window.Worker = new Proxy(Worker, {
              construct(real, [url, options]) {
                if (!String(url).endsWith("/hand/model.js")) return new real(url, options);
                const none = new Float32Array(0);
                const frame = { seen: none, colours: none, shade: none };
                const data = { triangles: none, skin: {}, keyFrames: [frame, frame], shadowColumns: 1, shadowRows: 1 };
                const worker = { terminate() {} };
                queueMicrotask(() => worker.onmessage({ data }));
                return worker;
              },
            });
            """;

    /** Playwright ends it when this process ends. */
    private static com.microsoft.playwright.Browser chromium;

    private final List<BrowserContext> contexts = new ArrayList<>();
    private final List<String> errors = new ArrayList<>();

    private Browser() {}

    /** Skips the test, or fails it under CI, if there is no Chromium. */
    public static synchronized Browser launch() {
        if (chromium == null || !chromium.isConnected()) {
            Path executable = findExecutable();
            chromium = Playwright.create(
                            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(executable)
                            .setArgs(FLAGS));
        }
        return new Browser();
    }

    /**
     * For a test that never looks at the drawn hand, which takes a core for seconds at each load. It holds for what the page
     * loads from now on, its frames and pop-ups included.
     */
    public static void leaveOutHand(Page page) {
        page.context().addInitScript(NO_HAND);
    }

    private static Path findExecutable() {
        Optional<Path> executable = NAMES.stream()
                .flatMap(name -> Stream.of(
                                System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Prerequisites.require(executable.isPresent(), "Chromium on PATH");
        return executable.orElseThrow();
    }

    /** An empty page with storage of its own. Closing it frees all that it used. */
    public Page newPage(int widthPx, int heightPx) {
        Page page = chromium.newPage(
                new com.microsoft.playwright.Browser.NewPageOptions().setViewportSize(widthPx, heightPx));
        contexts.add(page.context());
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

    /** Closes the pages that are still open. */
    @Override
    public void close() {
        contexts.forEach(BrowserContext::close);
    }
}
