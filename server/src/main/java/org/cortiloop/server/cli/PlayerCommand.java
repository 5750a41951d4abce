package org.cortiloop.server.cli;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.cortiloop.feedback.player.Player;
import org.cortiloop.feedback.player.PlayerSettings;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.engine.protocol.Appearance;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "player", description = "Serve the patient's screen alone, driven by datagrams, until Ctrl-C.")
final class PlayerCommand extends Subcommand {
    @Option(
            names = "--udp",
            paramLabel = "[HOST:]PORT",
            defaultValue = "127.0.0.1:20321",
            description = "Where to listen for datagrams. Default: ${DEFAULT-VALUE}.")
    private String udp;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "8421",
            description = "The page's port; 0 picks a free one. Default: ${DEFAULT-VALUE}.")
    private int port;

    @Option(
            names = "--hand",
            paramLabel = "left|right",
            defaultValue = "right",
            description = "Default: ${DEFAULT-VALUE}.")
    private PlayerSettings.Hand hand;

    @Option(
            names = "--video",
            paramLabel = "FILE",
            description = "An MP4 or WebM file to show in place of the drawn hand.")
    private @Nullable Path video;

    @Override
    public Integer call() throws InterruptedException {
        InetSocketAddress address = udp.matches("\\d{1,9}")
                ? Ports.loopback("--udp", Integer.parseInt(udp))
                : new UdpTarget(udp, UdpTarget.Format.JSON).resolve();
        PlayerSettings settings =
                PlayerSettings.defaults().withHand(hand).withVideo(video == null ? null : video.toAbsolutePath());
        Routes routes = new Routes();
        try (Player player = Player.listen(address, settings)) {
            player.addRoutes(routes, Appearance.sceneScripts());
            try (WebServer pages = WebServer.start(Ports.loopback("--port", port), routes)) {
                String listening = UdpTarget.json(player.udpAddress()).to();
                URI page = pages.uri().resolve("patient");
                result(
                        Map.of("url", page.toString(), "udp", listening),
                        "Patient's screen: " + page + "\nListening for datagrams at " + listening + ". Ctrl-C ends.");
                Interruption.await();
            }
        }
        return DONE;
    }
}
