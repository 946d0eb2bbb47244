/** What has happened to the stores. No update changes this module, so every version shares it. */
export const ledger = { opened: 0, closed: 0, usedAfterClose: 0 };
