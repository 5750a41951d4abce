package org.cortiloop.feedback.player;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.UdpSender;
import org.cortiloop.feedback.web.Broadcast;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.feedback.web.Routes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The patient's screen: serves the page, and passes the step datagrams it receives on to every open copy of it. */
public final class Player implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Player.class);

    /** What the pages are told to show. */
    private record Look(ObjectNode json, @Nullable VideoFile video) {}

    private final DatagramChannel socket;
    private final InetSocketAddress udpAddress;
    private final Broadcast pages = new Broadcast();
    private final ServerLink server;
    private final Screens screens;
    private final Thread receiver = new Thread(this::forwardSteps, "cortiloop-player");

    private volatile Look look;
    private volatile boolean inScene;

    private Player(DatagramChannel socket, Look look) throws IOException {
        this.socket = socket;
        this.udpAddress = (InetSocketAddress) socket.getLocalAddress();
        this.look = look;
        server = new ServerLink(socket);
        screens = new Screens(server);
    }

    /**
     * Starts to receive datagrams at the address; port 0 picks a free one.
     *
     * @throws InputException if the address cannot be used, or the settings fail their {@link PlayerSettings#check()}
     */
    public static Player listen(InetSocketAddress udpAddress, PlayerSettings settings) {
        Look look = lookOf(settings);
        try {
            Player player = new Player(bind(udpAddress), look);
            player.receiver.setDaemon(true);
            player.receiver.start();
            return player;
        } catch (IOException e) {
            throw new InputException(
                    "The player cannot receive on UDP port " + udpAddress.getPort() + " of "
                            + udpAddress.getHostString() + " (" + Words.reason(e)
                            + "): choose a free port at an address of this machine.",
                    e);
        }
    }

    private static DatagramChannel bind(InetSocketAddress address) throws IOException {
        if (address.isUnresolved()) {
            throw new UnknownHostException("no such host is known");
        }
        DatagramChannel socket = address.getAddress() instanceof Inet6Address
                ? DatagramChannel.open()
                : DatagramChannel.open(StandardProtocolFamily.INET);
        try {
            return socket.bind(address);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    /** Where to send the step datagrams. */
    public InetSocketAddress udpAddress() {
        return udpAddress;
    }

    /** Adds the page at {@code /patient}, and what it needs under {@code /patient/}. It can draw the hand and these scenes. */
    public void addRoutes(Routes routes, List<SceneScript> scenes) {
        ArrayNode kinds = JsonNodeFactory.instance.arrayNode();
        for (SceneScript scene : scenes) {
            kinds.add(scene.kind());
            for (String file : List.of(scene.kind() + ".js", scene.kind() + ".css")) {
                routes.resource("/patient/scenes/" + file, scene.owner(), "scenes/" + file);
            }
        }
        routes.resource("/patient", Player.class, "patient.html");
        routes.resource("/patient/", Player.class, "patient.html");
        routes.folder("/patient/", Player.class, "").folder("/patient/hand/", Player.class, "hand/");
        routes.folder("/patient/scenes/", Player.class, "scenes/");
        routes.get(
                "/patient/settings.json",
                () -> Response.of(
                        200,
                        "application/json",
                        look.json()
                                .deepCopy()
                                .put("inScene", inScene)
                                .set("scenes", kinds)
                                .toString()));
        routes.webSocket("/patient/steps", page -> {
            pages.accept(page);
            if (page.request().query("mirror").isEmpty()) {
                screens.add(page);
            }
        });
        routes.get("/patient/video", () -> {
            VideoFile video = look.video();
            return video == null
                    ? Response.plain(404, "No video is set.")
                    : Response.file(video.path(), video.contentType());
        });
    }

    /**
     * Gives open pages other settings, and has them wait for the next step. They keep their full screen and sound, unless the video changes.
     *
     * @throws InputException if the settings fail their {@link PlayerSettings#check()}
     */
    public void show(PlayerSettings settings) {
        look = lookOf(settings);
        standBy();
    }

    /** Tells open pages that the steps have ended as they should. */
    public void standBy() {
        inScene = false;
        pages.send("{\"settings\":" + look.json() + "}");
    }

    public Screens screens() {
        return screens;
    }

    /** How many pages are connected now, mirrors aside. */
    public int screenCount() {
        return screens.count();
    }

    /** Frees the UDP port. Open pages pause, as they do whenever datagrams stop. */
    @Override
    public void close() {
        try {
            socket.close();
            receiver.join(TimeUnit.SECONDS.toMillis(5));
        } catch (IOException e) {
            LOG.debug("The player's socket did not close cleanly", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Look lookOf(PlayerSettings settings) {
        VideoFile video = settings.video() == null ? null : VideoFile.open(settings.video());
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("hand", settings.hand().name().toLowerCase(Locale.ROOT))
                .put("openingS", settings.openingS())
                .put("sound", settings.sound())
                .put("goText", settings.goText())
                .put("relaxText", settings.relaxText())
                .put("readyText", settings.readyText())
                .put("holdText", settings.holdText())
                .put("baselineText", settings.baselineText())
                .put("waitText", settings.waitText())
                .put("pausedText", settings.pausedText())
                .put("photodiode", settings.photodiode());
        // The tag lets a page that outlives this server notice another video, without learning the file's name.
        String videoUrl =
                video == null ? null : "/patient/video?tag=" + video.path().hashCode();
        return new Look(json.put("videoUrl", videoUrl), video);
    }

    private void forwardSteps() {
        ByteBuffer datagram = ByteBuffer.allocate(UdpSender.MAX_DATAGRAM_BYTES);
        StepOrder order = new StepOrder();
        try {
            while (true) {
                SocketAddress source = socket.receive(datagram.clear());
                long nowNs = System.nanoTime();
                if (pages.clientCount() == 0) {
                    inScene = Step.hasScene(datagram.array(), datagram.position());
                    continue;
                }
                Step step = Step.parse(datagram.array(), datagram.position());
                if (step == null) {
                    Reply reply = Reply.parse(datagram.array(), datagram.position());
                    if (reply != null) {
                        server.hear(reply, source, (double) nowNs / 1e6);
                    }
                } else if (order.accepts(step.seq(), nowNs)) {
                    server.follow(source);
                    inScene = step.scene() != null;
                    screens.noteArrival(step.seq(), nowNs);
                    pages.send(step.toJson());
                    if (step.flashes() && screens.count() > 0) {
                        server.probeIfDue();
                    }
                }
            }
        } catch (ClosedChannelException e) {
            LOG.debug("The player has closed");
        } catch (IOException e) {
            LOG.error("The player no longer receives datagrams: {}", Words.reason(e));
        }
    }
}
