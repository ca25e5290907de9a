/** What anchored media adds to the tree. */
import { type } from "./element-type.js";
import { choice, content, duration, element, group, integer, list, name, text, texts } from "./kit.js";

export const WAV = "audio/wav";

const promptSchema = element({
  name: name("File name. A list of prompts may leave out the ending .wav."),
  content: {
    ...content("A WAV file in base64: mono or stereo, 8 to 192 kHz, with PCM, A-law or mu-law samples.", "base64"),
    contentMediaType: WAV,
  },
});

/** The route columns and bridge parameters that list prompts. */
export const TONES = ["announcement_tone", "ring_tone", "busy_tone", "disconnect_tone"] as const;

export const mediaFiles = {
  audio_prompts: type("Audio prompt", promptSchema, "audio_prompts", {
    optionalSuffix: ".wav",
    listedIn: { collection: "routes", columns: TONES },
  }),
};

export const mediaSettings = {
  media: group("What carries the audio of anchored calls, which are those whose audio passes through the gateway.", {
    engine: choice(
      "What relays the audio. embedded is built in, and also plays, records and mixes. rtpengine is a daemon that you run, with SRTP and more codecs.",
      ["embedded", "rtpengine"],
    ),
    rtpengine_address: text("Where rtpengine takes the ng protocol over UDP, as host:port.", { format: "host-port" }),
    dead_media_timeout: duration(
      "An anchored call ends when a party that is not on hold sends no RTP or RTCP for this long. 0 seconds is never.",
      "1 minute",
      "0 seconds",
      "1 day",
    ),
    conference_size: integer("Members that one conference may have. The next gets 486.", 32, 2, 500),
    recording_retention: duration("Recordings older than this are deleted.", "30 days", "1 minute", "3650 days"),
    recording_megabytes: integer(
      "Megabytes of disk for recordings. Beyond that, the oldest are deleted.",
      10_000,
      1,
      100_000_000,
    ),
  }),
};

export const mediaNapSettings = {
  rtpengine_interface: text(
    "Name of rtpengine's interface that faces this NAP. Empty takes the one with the listener's address, or the first.",
    { maxLength: 64 },
  ),
};

export const mediaProfileSettings = {
  media_mode: choice(
    "direct lets audio go straight between the peers. anchored, on either leg, sends the call's audio through the gateway's media engine.",
    ["direct", "anchored"],
  ),
  transcode_to: texts("token", "Codecs to add to offers to an anchored leg. The embedded engine has PCMA and PCMU.", {
    maxItems: 16,
  }),
  srtp: choice("SRTP with keys in SDP on an anchored leg: refused, taken if offered, or demanded. Needs rtpengine.", [
    "off",
    "optional",
    "required",
  ]),
  dtmf_method: choice(
    "How an anchored leg takes and sends key presses (DTMF). With auto on both legs, they cross as they come.",
    ["auto", "rfc4733", "info", "inband"],
  ),
  coders: list(
    "Settings of single codecs on an anchored leg.",
    element({
      codec: text("The codec's name in SDP, such as PCMA or telephone-event.", { format: "token", minLength: 1 }),
      packet_time: duration(
        "Audio in each packet (ptime). The gateway asks the peer for it, and sends it unless the peer asks for another. 0 milliseconds leaves it to the peers.",
        "0 milliseconds",
        "0 milliseconds",
        "120 milliseconds",
      ),
      payload_type: integer(
        "The codec's RTP payload type in our offers, from 96 to 127. 0 keeps the other leg's.",
        0,
        0,
        127,
      ),
    }),
    { maxItems: 16 },
  ),
  fax_mode: choice("relay passes T.38 on. g711 refuses it on an anchored leg, so that fax stays in the audio.", [
    "relay",
    "g711",
  ]),
};
