// A scene's colours on a light or a dark page. A colour is the number 0xRRGGBBAA.

const channels = (colour) => [colour >>> 24, (colour >>> 16) & 255, (colour >>> 8) & 255];
const opacity = (colour) => (colour & 255) / 255;
const fromChannels = ([r, g, b], alpha) => ((r << 24) | (g << 16) | (b << 8) | Math.round(255 * alpha)) >>> 0;
const withOpacity = (colour, alpha) => fromChannels(channels(colour), Math.min(1, alpha));
const fromHex = (text) => parseInt(`${text.slice(1)}ff`, 16);
const toHex = (colour) => `#${colour.toString(16).padStart(8, "0")}`;

function brightness(colour) {
  const [r, g, b] = channels(colour);
  return 0.299 * r + 0.587 * g + 0.114 * b;
}

function mixed(colour, other, share) {
  const towards = channels(other);
  return fromChannels(channels(colour).map((own, i) => own + share * (towards[i] - own)), opacity(colour));
}

/** A canvas rounds a faint colour to another hue. Varying the opacity from line to line evens the errors out. */
function dithered(colour, n) {
  const alpha = colour & 255;
  const spread = alpha < 16 ? Math.max(0, alpha - 1) : 0;
  return colour + (n % (2 * spread + 1)) - spread;
}

const isDark = (colour) => brightness(colour) < 120;
const inkOn = (colour) => fromHex(isDark(colour) ? "#f4f6f9" : "#1f2328");

class Palette {
  constructor(background, dark) {
    this.turned = isDark(fromHex(background)) !== dark;
    this.paper = fromHex(!this.turned ? background : dark ? "#12161c" : "#ffffff");
    this.ink = inkOn(this.paper);
  }

  /** On the opposite paper, greys swap light for dark. Hues carry meaning, so they move only enough to be seen. */
  adapted(colour) {
    if (!this.turned) return colour;
    const own = channels(colour);
    const fromOldPaper = isDark(this.paper) ? 1 - brightness(colour) / 255 : brightness(colour) / 255;
    if (Math.max(...own) - Math.min(...own) < 28) {
      return withOpacity(mixed(this.paper, this.ink, Math.min(1, 1.15 * fromOldPaper)), opacity(colour));
    }
    return mixed(colour, this.ink, Math.max(0, fromOldPaper - 0.5));
  }

  /** The ink for a label written on a mark. */
  inkOver(colour) {
    return inkOn(mixed(this.paper, colour, opacity(colour)));
  }
}
