openapi: 3.0.3
info:
  title: Cortiloop
  version: "1"
  description: >
    All that the console does. Later releases may add routes, keys and enum values. Besides the answers listed, any request
    may get 403 (another Host or Origin), 401 (no token, where one is set) or 413 (a body over 64 KiB), in plain text.
security: [{}, {token: []}]
paths:
  /health:
    get:
      summary: Whether samples are arriving. It answers 200 either way.
      responses:
        "200":
          description: The health.
          content:
            application/json:
              schema:
                type: object
                required: [status, amplifier]
                properties:
                  status: {type: string, enum: [ok, waiting]}
                  amplifier: {$ref: "#/components/schemas/Amplifier"}
  /metrics:
    get:
      summary: The latest session's meters, for Prometheus.
      responses:
        "200": {description: The meters., content: {text/plain: {}}}
  /api/v1/openapi.yaml:
    get:
      summary: This file.
      responses:
        "200": {description: The description., content: {application/yaml: {}}}
  /api/v1/status:
    get:
      summary: What is happening now.
      responses:
        "200": {description: The status., content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
  /api/v1/live:
    get:
      summary: A WebSocket with the status, the steps and the signal. docs/api.md has its messages.
      responses:
        "101": {description: Upgraded.}
        "400": {description: The request is no upgrade., content: {text/plain: {}}}
  /api/v1/channels:
    get:
      summary: The connected amplifier's channels, in the order of a frame; none without a stream.
      responses:
        "200":
          description: The channels.
          content:
            application/json:
              schema:
                type: object
                required: [channels]
                properties:
                  channels:
                    type: array
                    items:
                      type: object
                      required: [name, unit, kind, kindSource, bad, brain]
                      properties:
                        name: {type: string}
                        unit: {type: string}
                        kind: {type: string, enum: [scalp, intracranial, brain, emg, eog, ecg, trigger, movement, other]}
                        kindSource: {type: string, enum: [protocol, device, file, sidecar, session, name, unit]}
                        bad: {type: boolean, description: Whether its source calls it bad. The protocol's signal.badChannels is apart from this.}
                        brain: {type: boolean, description: Whether it is a voltage of the brain. Only those are rated.}
  /api/v1/quality:
    get:
      summary: Watches a second of signal, and rates each channel.
      responses:
        "200":
          description: The ratings.
          content:
            application/json:
              schema:
                type: object
                required: [channels]
                properties:
                  channels:
                    type: array
                    items:
                      type: object
                      required: [name, rating, rmsUv, mainsUv]
                      properties:
                        name: {type: string}
                        rating: {type: string, enum: [good, flat, saturated, mains, invalid, noisy, pops, weak]}
                        rmsUv: {type: number}
                        mainsUv: {type: number}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/paradigms:
    get:
      summary: How each paradigm shows in the console, plug-ins included.
      responses:
        "200":
          description: The paradigms by name, and that of a protocol which names none.
          content:
            application/json:
              schema:
                type: object
                required: [default, paradigms]
                properties:
                  default: {type: string}
                  paradigms:
                    type: object
                    additionalProperties:
                      type: object
                      required: [title, phases, picture, panels, report, firstSections]
                      properties:
                        title: {type: string}
                        phases:
                          type: array
                          items:
                            type: object
                            required: [name, code, title]
                            properties:
                              name: {type: string}
                              code: {type: integer, description: Stands for the phase in binary steps.}
                              title: {type: string}
                        picture: {type: string}
                        panels: {$ref: "#/components/schemas/Texts"}
                        report: {type: string}
                        firstSections: {$ref: "#/components/schemas/Texts"}
  /api/v1/forms:
    get:
      summary: The keys of every paradigm and driver, plug-ins included.
      responses:
        "200":
          description: The forms.
          content:
            application/json:
              schema:
                type: object
                required: [common, paradigms, unused, drivers, patients]
                properties:
                  patients: {type: object, description: The simulated patient that suits each paradigm., additionalProperties: {type: string}}
                  common: {$ref: "#/components/schemas/Fields"}
                  paradigms: {type: object, additionalProperties: {$ref: "#/components/schemas/Fields"}}
                  unused:
                    type: object
                    description: For each paradigm, the dotted keys that have no effect while all of `with` and none of `without` have a value.
                    additionalProperties:
                      type: array
                      items:
                        type: object
                        required: [keys, with, without]
                        properties:
                          keys: {$ref: "#/components/schemas/Texts"}
                          with: {$ref: "#/components/schemas/Texts"}
                          without: {$ref: "#/components/schemas/Texts"}
                  drivers:
                    type: object
                    additionalProperties:
                      type: object
                      required: [description, fields]
                      properties: {description: {type: string}, fields: {$ref: "#/components/schemas/Fields"}}
  /api/v1/check:
    post:
      summary: Checks a protocol, against the signal too if its amplifier is being previewed.
      requestBody: {$ref: "#/components/requestBodies/Protocol"}
      responses:
        "200":
          description: It is valid.
          content:
            application/json:
              schema:
                type: object
                required: [protocol, warnings, cautions]
                properties:
                  protocol: {$ref: "#/components/schemas/Protocol"}
                  warnings: {$ref: "#/components/schemas/Texts"}
                  cautions:
                    type: array
                    description: Those of the warnings that are about one key.
                    items: {type: object, required: [key, message], properties: {key: {type: string}, message: {type: string}}}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/protocols:
    get:
      summary: The saved protocols' file names, and the presets.
      responses:
        "200":
          description: The protocols.
          content:
            application/json:
              schema:
                type: object
                required: [saved, presets, folder]
                properties:
                  saved: {$ref: "#/components/schemas/Texts"}
                  folder: {type: string}
                  presets:
                    type: array
                    items:
                      type: object
                      required: [name, title, description, protocol]
                      properties:
                        name: {type: string}
                        title: {type: string}
                        description: {type: string}
                        protocol: {$ref: "#/components/schemas/Protocol"}
  /api/v1/protocols/{name}:
    parameters: [{name: name, in: path, required: true, description: With or without .yaml., schema: {type: string}}]
    get:
      summary: A saved protocol, with its defaults filled in.
      responses:
        "200": {$ref: "#/components/responses/Protocol"}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
    put:
      summary: Checks a protocol and saves it as an ordinary protocol file.
      parameters: [{name: replace, in: query, schema: {type: boolean, default: false}}]
      requestBody: {$ref: "#/components/requestBodies/Protocol"}
      responses:
        "200":
          description: Saved.
          content: {application/json: {schema: {type: object, required: [name], properties: {name: {type: string}}}}}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/preview:
    post:
      summary: Connects to the amplifier of a protocol, and records nothing. Only that section is read.
      requestBody: {$ref: "#/components/requestBodies/Protocol"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
    delete:
      summary: Lets the amplifier go.
      responses:
        "200": {$ref: "#/components/responses/Ended"}
  /api/v1/session:
    post:
      summary: Opens a session in the data folder, and ends any preview.
      parameters: [{name: start, in: query, description: Begin a run with the first sample., schema: {type: boolean, default: false}}]
      requestBody: {$ref: "#/components/requestBodies/Protocol"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
    get:
      summary: The open session's protocol, with its changes.
      responses:
        "200": {$ref: "#/components/responses/SessionProtocol"}
        "409": {$ref: "#/components/responses/NotNow"}
    delete:
      summary: Ends the session. It answers 202 if closing goes on after 25 s, or if the server ends with it.
      responses:
        "200": {$ref: "#/components/responses/Ended"}
        "202": {$ref: "#/components/responses/Accepted"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/start:
    post:
      summary: Begins a run.
      responses: {"202": {$ref: "#/components/responses/Accepted"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/pause:
    post:
      summary: Ends the trial in progress, and holds the run.
      responses: {"202": {$ref: "#/components/responses/Accepted"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/resume:
    post:
      summary: Goes on with a paused run, after its lead-in.
      responses: {"202": {$ref: "#/components/responses/Accepted"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/relearn:
    post:
      summary: Ends the alarms, and has the watch take the next seconds of signal for good. Look at the patient first.
      responses: {"202": {$ref: "#/components/responses/Accepted"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/stop:
    post:
      summary: Ends the run. The session stays open.
      responses: {"202": {$ref: "#/components/responses/Accepted"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/stimulation:
    get:
      summary: The open session's stimulation.
      responses: {"200": {$ref: "#/components/responses/Stimulation"}, "409": {$ref: "#/components/responses/NotNow"}}
  /api/v1/stimulation/arm:
    post:
      summary: Arms the stimulator, or says why not.
      parameters: [{name: acknowledge, in: query, description: Needed where needsAcknowledgement is true., schema: {type: boolean, default: false}}]
      responses:
        "200": {$ref: "#/components/responses/Stimulation"}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/stimulation/stop:
    post:
      summary: Disarms. It is never refused.
      responses:
        "200":
          description: Nothing is armed.
          content: {application/json: {schema: {type: object, required: [armed], properties: {armed: {type: boolean}}}}}
  /api/v1/stimulation/watch:
    get:
      summary: A WebSocket with the stimulation's status. A client counts as a console while it keeps sending "watching"; "stop" disarms.
      responses:
        "101": {description: Upgraded.}
        "400": {description: The request is no upgrade., content: {text/plain: {}}}
  /api/v1/changes:
    post:
      summary: Changes settings between runs.
      requestBody:
        required: true
        description: Dotted keys with their new values; null restores a default.
        content: {application/json: {schema: {type: object}, example: {"trials.count": 20, "signal.badChannels": [C5]}}}
      responses:
        "200": {$ref: "#/components/responses/SessionProtocol"}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/evoked:
    get:
      summary: One channel's mean response to each amplitude, in an intensity-sweep or response-hold session.
      parameters: [{name: channel, in: query, description: By default the one with the strongest response., schema: {type: string}}]
      responses:
        "200":
          description: Unfiltered, less the baseline, by rising amplitude.
          content:
            application/json:
              schema:
                type: object
                required: [channels, channel, timesMs, averages]
                properties:
                  channels: {type: array, items: {type: string}}
                  channel: {type: string}
                  timesMs: {type: array, items: {type: number}}
                  averages:
                    type: array
                    items:
                      type: object
                      required: [amplitudeMa, sweeps, uv]
                      properties: {amplitudeMa: {type: number}, sweeps: {type: integer}, uv: {type: array, items: {type: number}}}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/notes:
    get:
      summary: The latest session's notes.
      responses:
        "200":
          description: The notes, oldest first.
          content:
            application/json:
              schema:
                type: object
                required: [notes]
                properties:
                  notes:
                    type: array
                    items: {type: object, required: [timeS, text], properties: {timeS: {type: number}, text: {type: string}}}
    post:
      summary: Records a note at the present sample.
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [text], properties: {text: {type: string, maxLength: 2000}}}}}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Bad"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants:
    get:
      summary: The codes in the data folder.
      responses:
        "200":
          description: The codes.
          content:
            application/json:
              schema: {type: object, required: [participants], properties: {participants: {$ref: "#/components/schemas/Texts"}}}
    post:
      summary: Adds a code. One that differs from a known one in letter case alone is that one.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Code"}}}}
      responses:
        "201": {description: It exists now., content: {application/json: {schema: {$ref: "#/components/schemas/Code"}}}}
        "400": {$ref: "#/components/responses/Bad"}
  /api/v1/participants/{code}/sessions:
    parameters: [{$ref: "#/components/parameters/Code"}]
    get:
      summary: The finished sessions, oldest first.
      responses:
        "200":
          description: The sessions.
          content:
            application/json:
              schema:
                type: object
                required: [sessions]
                properties:
                  sessions:
                    type: array
                    items:
                      type: object
                      required: [id, paradigm, startedAt, durationS, simulated, playedBack, complete, markers, problem]
                      properties:
                        id: {type: string}
                        paradigm: {type: string}
                        startedAt: {type: string}
                        durationS: {type: number}
                        simulated: {type: boolean}
                        playedBack: {type: boolean}
                        complete: {type: boolean}
                        markers: {type: array, description: Those of the recording that it played back., items: {type: string}}
                        problem: {type: string, description: Why it cannot be read; empty if it can.}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/progress:
    parameters: [{$ref: "#/components/parameters/Code"}]
    get:
      summary: The numbers of the progress report, as `cortiloop report --json` gives them.
      responses:
        "200": {description: The progress., content: {application/json: {schema: {type: object, required: [headline, sessions, trends]}}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/learned:
    parameters: [{$ref: "#/components/parameters/Code"}]
    get:
      summary: The latest session that learned a model, and the protocol that carries on from it. A real one goes before any simulated.
      responses:
        "200":
          description: Both keys, or neither if there is no such session.
          content: {application/json: {schema: {type: object, properties: {session: {type: object}, protocol: {$ref: "#/components/schemas/Protocol"}}}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/report:
    parameters: [{$ref: "#/components/parameters/Code"}]
    get:
      summary: The progress report over all feedback sessions.
      responses:
        "200": {description: The report., content: {text/html: {}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/sessions/{id}/report:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}, {$ref: "#/components/parameters/Move"}, {$ref: "#/components/parameters/Rest"}]
    get:
      summary: One session's report.
      responses:
        "200": {description: The report., content: {text/html: {}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/sessions/{id}/export:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}]
    get:
      summary: The recording in another format, as a ZIP file.
      parameters: [{name: to, in: query, required: true, schema: {type: string, enum: [edf, bdf, brainvision, bids, csv]}}]
      responses:
        "200": {description: The archive., content: {application/octet-stream: {}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/sessions/{id}/screening:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}, {$ref: "#/components/parameters/Move"}, {$ref: "#/components/parameters/Rest"}]
    get:
      summary: The screening analysis, as `cortiloop screen --json` gives it.
      responses:
        "200": {description: The result., content: {application/json: {schema: {type: object, required: [verdict, threshold, suggested, best, map]}}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/sessions/{id}/protocol:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}, {$ref: "#/components/parameters/Move"}, {$ref: "#/components/parameters/Rest"}]
    get:
      summary: The feedback protocol that a screening suggests, as `cortiloop screen --write-protocol` writes it. It saves nothing.
      responses:
        "200": {$ref: "#/components/responses/Protocol"}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
    post:
      summary: Makes a feedback protocol from a screening and a choice of features. It saves nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [channels, bandsHz]
              properties:
                channels: {$ref: "#/components/schemas/Texts"}
                bandsHz: {type: array, items: {type: array, items: {type: number}, minItems: 2, maxItems: 2}}
                sign: {type: integer, enum: [-1, 1], default: -1}
      responses:
        "200": {$ref: "#/components/responses/Protocol"}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/models:
    parameters: [{$ref: "#/components/parameters/Code"}]
    get:
      summary: The participant's trained models, oldest first, and the kinds that each paradigm's sessions can train.
      responses:
        "200":
          description: The models.
          content:
            application/json:
              schema:
                type: object
                required: [models, kinds]
                properties:
                  models: {type: array, items: {type: object, required: [id, kind, sessions, simulated, result, warnings]}}
                  kinds: {type: object}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
    post:
      summary: Begins to train a model, with its kind's defaults. No session can be open meanwhile.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [kind, sessions]
              properties:
                kind: {type: string}
                sessions: {$ref: "#/components/schemas/Texts"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/participants/{code}/models/{id}/report:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}]
    get:
      summary: The report of a model's training.
      responses:
        "200": {description: One page., content: {text/html: {}}}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
  /api/v1/participants/{code}/models/{id}/protocol:
    parameters: [{$ref: "#/components/parameters/Code"}, {$ref: "#/components/parameters/Id"}]
    get:
      summary: A protocol that uses the model, made from that of its last session, without any stimulation.
      responses:
        "200": {$ref: "#/components/responses/Protocol"}
        "400": {$ref: "#/components/responses/Bad"}
        "404": {$ref: "#/components/responses/Absent"}
        "409": {$ref: "#/components/responses/NotNow"}
  /api/v1/training:
    get:
      summary: How the latest training fares. `share` is that of the present task; at the end there is a `model` or an `error`.
      responses:
        "200": {description: Its state., content: {application/json: {schema: {type: object, required: [running, participant, kind, task, share, model, error]}}}}
        "404": {$ref: "#/components/responses/Absent"}
    delete:
      summary: Cancels the training, if it is still running.
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "404": {$ref: "#/components/responses/Absent"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    Code: {name: code, in: path, required: true, schema: {type: string}}
    Id: {name: id, in: path, required: true, description: The name of the session's or model's folder., schema: {type: string}}
    Move: {name: move, in: query, description: "Screens by markers, in place of the session's cues: the one that begins a movement.", schema: {type: string}}
    Rest: {name: rest, in: query, description: The marker that begins a rest., schema: {type: string}}
  requestBodies:
    Protocol:
      required: true
      content:
        application/json: {schema: {$ref: "#/components/schemas/Protocol"}}
        application/yaml: {schema: {$ref: "#/components/schemas/Protocol"}}
  responses:
    Accepted:
      description: It is under way; the status shows what comes of it.
      content: {application/json: {schema: {type: object, required: [accepted], properties: {accepted: {type: string}}}}}
    Ended:
      description: It is closed.
      content: {application/json: {schema: {type: object, required: [ended], properties: {ended: {type: boolean}}}}}
    Protocol:
      description: The protocol.
      content: {application/json: {schema: {$ref: "#/components/schemas/Protocol"}}}
    Stimulation:
      description: Whether it is armed, its strongest pulse, and its figures so far.
      content:
        application/json:
          schema: {type: object, required: [armed, stimulator, real, amplitudeMa, phaseUs, rateHz, shannonK, needsAcknowledgement, warnings]}
    SessionProtocol:
      description: The session's protocol as it is now.
      content:
        application/json:
          schema: {type: object, required: [protocol], properties: {protocol: {$ref: "#/components/schemas/Protocol"}}}
    Bad: {description: The input is wrong., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
    Absent: {description: There is none of that name., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
    NotNow: {description: Something else has to happen first., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
  schemas:
    Texts: {type: array, items: {type: string}}
    Code: {type: object, required: [code], properties: {code: {type: string}}}
    Protocol: {type: object, description: The keys of a protocol file.}
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string, description: A sentence with the cause and the remedy.}
        key: {type: string, description: The dotted protocol key that it is about; empty if it is about no one key.}
    Fields: {type: array, items: {$ref: "#/components/schemas/Field"}}
    Field:
      type: object
      required: [type]
      properties:
        key: {type: string}
        type: {type: string, enum: [number, text, path, boolean, choice, list, map, section]}
        required: {type: boolean}
        fallback: {type: string, description: The default in YAML.}
        label: {type: string}
        help: {type: string}
        min: {type: number}
        max: {type: number}
        keywords: {$ref: "#/components/schemas/Texts"}
        choices: {$ref: "#/components/schemas/Texts"}
        of: {$ref: "#/components/schemas/Field"}
        fields: {$ref: "#/components/schemas/Fields"}
    Amplifier:
      type: object
      required: [state, message]
      properties:
        state: {type: string, enum: [connecting, unreachable, idle, streaming, stalled, ended, failed]}
        message: {type: string}
    Status:
      type: object
      required: [stage, oneSession, participant, paradigm, amplifier, driver, stream, impedancesKohm, screens, patientPath,
        troubles, session, warnings, summary, results, decision]
      properties:
        stage: {type: string, enum: [idle, preview, preparing, ready, running, paused, closing]}
        oneSession: {type: boolean, description: True under `run` and `demo`.}
        participant: {type: string, nullable: true}
        paradigm: {type: string, nullable: true}
        amplifier: {$ref: "#/components/schemas/Amplifier"}
        driver: {type: string, nullable: true}
        stream:
          type: object
          nullable: true
          required: [tag, device, simulated, playedBack, rateHz, channelCount]
          properties:
            tag: {type: integer, description: Changes when the channels may have.}
            device: {type: string}
            simulated: {type: boolean}
            playedBack: {type: boolean}
            rateHz: {type: number}
            channelCount: {type: integer}
        impedancesKohm: {type: object, description: By channel; "NaN" where one could not be measured.}
        screens: {type: integer, description: Open patient's screens without the mirrors.}
        patientPath: {type: string}
        troubles:
          type: array
          items:
            type: object
            required: [id, stopsFeedback, title, advice]
            properties:
              id: {type: string, enum: [alarm, amplifier, late, invalid, samples-lost, warning, disk, screen, screen-hidden, screen-late, sound, session-failed]}
              stopsFeedback: {type: boolean}
              title: {type: string}
              advice: {type: string}
        session:
          type: object
          nullable: true
          description: The open session, or the last one until a preview or another session follows.
          required: [tag, id, runs, trialInRun, trials, noteCount, changeCount, dataAgeMs, screenDelayMs, calibrates, ended]
          properties:
            tag: {type: integer, description: Differs between sessions.}
            id: {type: string, nullable: true}
            runs: {type: integer}
            trialInRun: {type: integer}
            trials:
              type: array
              items: {type: object, required: [trial, share], properties: {trial: {type: integer}, share: {type: number, nullable: true}}}
            noteCount: {type: integer}
            changeCount: {type: integer}
            dataAgeMs: {type: number}
            screenDelayMs: {type: number, nullable: true, description: "From a decision to its picture: the median of the last three reports within 30 s."}
            calibrates: {type: boolean, description: "Whether its paradigm lacks the model that it needs, so that training comes next."}
            ended: {type: string, nullable: true}
        warnings: {$ref: "#/components/schemas/Texts"}
        summary:
          type: object
          nullable: true
          description: The figures so far, as `cortiloop run --json` gives them at the end.
          required: [session, samples, lostSamples, steps, missedDeadlines, twv, vpt, cvmS, latencyUs]
        results: {type: string}
        decision:
          type: object
          nullable: true
          required: [seq, sample, phase, value, threshold, intent, "on", valid, run, trial, scored]
