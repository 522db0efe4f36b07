const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Keeps text as text inside HTML or SVG, in content and in quoted attributes. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export const ownScript = (code: string): string => `<script data-hohlraum>${code}</script>`;

/** For where no script will run: leaves out our own scripts, and the data that only they read. */
export function withoutScripts(markup: string): string {
  return markup.replace(
    /<script data-hohlraum>[^]*?<\/script>| data-(readout|scene|engine|exploration|control)="[^"]*"/g,
    "",
  );
}
