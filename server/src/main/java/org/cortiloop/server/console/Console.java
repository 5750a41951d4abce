package org.cortiloop.server.console;

import org.cortiloop.feedback.web.Access;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.engine.protocol.Appearance;

/** Gathers everything that the web server serves. */
public final class Console {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

    private Console() {}

    public static Routes routes(Bedside bedside, DataFolder data, Access access) {
        Routes routes = new Routes()
                .resource("/", Console.class, "page/index.html")
                .folder("/console/", Console.class, "page/")
                .resource("/console/uplot.js", Console.class, UPLOT + "uPlot.iife.min.js")
                .resource("/console/uplot.css", Console.class, UPLOT + "uPlot.min.css")
                .resource(Api.ROOT + "/openapi.yaml", Console.class, "openapi.yaml");
        bedside.player().addRoutes(routes, Appearance.sceneScripts());
        Api api = new Api(routes);
        new Monitoring(bedside, access).addTo(routes, api);
        new SetUpApi(bedside, data).addTo(api);
        new SessionApi(bedside, data).addTo(api);
        new HistoryApi(bedside, data).addTo(api);
        new ModelsApi(bedside, data).addTo(api);
        new StimulationApi(bedside).addTo(routes, api);
        return routes;
    }
}
