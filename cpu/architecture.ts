export const ARCHITECTURES = ['s370', 'esa390', 'z'] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

export const ARCHITECTURE_TITLES: Readonly<Record<Architecture, string>> = {
  s370: 'S/370',
  esa390: 'ESA/390',
  z: 'z/Architecture',
};
