/**
 * CodeMirror and xterm.js make `<style>` elements, and xterm.js writes 24-bit colours as `style` attributes. This
 * gives the first the page's nonce and sends the second through the CSSOM. Only running script can use either, so
 * styles in markup stay forbidden.
 */
export function admitLibraryStyles(): void {
  const nonce = document.querySelector("script")?.nonce;
  const create = document.createElement.bind(document);
  document.createElement = (name: string, options?: ElementCreationOptions) =>
    Object.assign(create(name, options), name === "style" ? { nonce } : {});

  HTMLSpanElement.prototype.setAttribute = function (name: string, value: string): void {
    if (name === "style") this.style.cssText = value;
    else Element.prototype.setAttribute.call(this, name, value);
  };
}
