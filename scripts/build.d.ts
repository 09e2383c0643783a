export function build(outDir: string, options?: { check?: boolean; commonJs?: boolean }): void;
