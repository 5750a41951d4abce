package org.cortiloop.server.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.console.bedside.Bedside;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "console", description = "Open the bedside console, until Ctrl-C. 'cortiloop' alone does the same.")
final class ConsoleCommand extends Subcommand {
    @Mixin
    private ConsoleOptions console;

    @Override
    public Integer call() throws InterruptedException {
        CountDownLatch stopped = new CountDownLatch(1);
        Interruption interruption = new Interruption(stopped::countDown);
        try (interruption;
                Bedside bedside = new Bedside(false, this::warn);
                WebServer pages = console.serve(bedside, this::announce)) {
            String data = console.data().root().toAbsolutePath().normalize().toString();
            result(
                    Map.of("url", pages.uri().toString(), "data", data),
                    "Sessions and protocols are kept in " + data + ". Ctrl-C ends.");
            if (console.mayOpenBrowser()
                    && System.console() != null
                    && pages.uri().getScheme().equals("http")) {
                openBrowser(pages.uri().toString());
            }
            stopped.await();
        }
        return DONE;
    }

    private void openBrowser(String address) {
        String system = System.getProperty("os.name");
        List<String> command;
        if (system.startsWith("Windows")) {
            command = List.of("rundll32", "url.dll,FileProtocolHandler", address);
        } else if (system.startsWith("Mac")) {
            command = List.of("open", address);
        } else if (System.getenv("DISPLAY") != null || System.getenv("WAYLAND_DISPLAY") != null) {
            command = List.of("xdg-open", address);
        } else {
            return;
        }
        try {
            new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            warn("No browser could be started; open the console's address yourself.");
        }
    }
}
