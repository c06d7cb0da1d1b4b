/** The import rules of docs/architecture.md. */
const mayNotImport = (layer, others) => ({
  name: `${layer}-imports-only-downwards`,
  severity: 'error',
  from: { path: `^${layer}/` },
  to: { path: `^(${others.join('|')})/` },
});

const HOST_FRONT_ENDS = '^tools/(cli|terminal|server)/';

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-missing-modules', severity: 'error', from: {}, to: { couldNotResolve: true } },
    mayNotImport('cpu', ['devices', 'loader', 'os', 'jes', 'tools', 'tests']),
    mayNotImport('devices', ['loader', 'os', 'jes', 'tools', 'tests']),
    mayNotImport('loader', ['devices', 'os', 'jes', 'tools', 'tests']),
    mayNotImport('os', ['jes', 'tools', 'tests']),
    mayNotImport('jes', ['tools', 'tests']),
    mayNotImport('tools', ['tests']),
    {
      name: 'only-front-ends-use-node',
      severity: 'error',
      from: { pathNot: HOST_FRONT_ENDS },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'only-front-ends-use-host-libraries',
      severity: 'error',
      from: { pathNot: HOST_FRONT_ENDS },
      to: { path: `node_modules/(ws|blessed)/|${HOST_FRONT_ENDS}` },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
