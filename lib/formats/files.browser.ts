/** Offers a text file as a download: a page has no other way to save one. */
export function saveText(path: string, text: string): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = path;
  link.click();
  URL.revokeObjectURL(link.href);
  return Promise.resolve();
}
