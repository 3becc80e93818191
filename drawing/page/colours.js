// A scene's colours on a light or a dark page. A colour is the number 0xRRGGBBAA.

const channels = (colour) => [colour >>> 24, (colour >>> 16) & 255, (colour >>> 8) & 255];
const opacity = (colour) => (colour & 255) / 255;
const fromChannels = ([r, g, b], alpha) => ((r << 24) | (g << 16) | (b << 8) | Math.round(255 * alpha)) >>> 0;
const withOpacity = (colour, alpha) => colour - (colour & 255) + Math.round(255 * Math.min(1, alpha));
const fromHex = (text) => parseInt(text.slice(1).padEnd(8, "f"), 16);
const toHex = (colour) => `#${colour.toString(16).padStart(8, "0")}`;

function brightness(colour) {
  const [r, g, b] = channels(colour);
  return 0.299 * r + 0.587 * g + 0.114 * b;
}

function mixed(colour, other, share) {
  const towards = channels(other);
  return fromChannels(channels(colour).map((own, i) => own + share * (towards[i] - own)), opacity(colour));
}

const isDark = (colour) => brightness(colour) < 120;
const inkOn = (colour) => fromHex(isDark(colour) ? "#f4f6f9" : "#1f2328");

class Palette {
  constructor(background, dark) {
    this.turned = isDark(fromHex(background)) !== dark;
    this.background = fromHex(!this.turned ? background : dark ? "#12161c" : "#ffffff");
    this.ink = inkOn(this.background);
  }

  /** On the opposite background, greys swap light for dark. Hues carry meaning, so they move only enough to be seen. */
  adapted(colour) {
    if (!this.turned) return colour;
    const own = channels(colour);
    const fromOldBackground = isDark(this.background) ? 1 - brightness(colour) / 255 : brightness(colour) / 255;
    if (Math.max(...own) - Math.min(...own) < 28) {
      return withOpacity(mixed(this.background, this.ink, Math.min(1, 1.15 * fromOldBackground)), opacity(colour));
    }
    return mixed(colour, this.ink, Math.max(0, fromOldBackground - 0.5));
  }

  /** A hue dark or light enough for words and thin lines. */
  legible(colour) {
    return mixed(this.adapted(colour), this.ink, 0.35);
  }

  /** The ink for a label written on a mark. */
  inkOver(colour) {
    return inkOn(mixed(this.background, colour, opacity(colour)));
  }
}
