/** `require('ipojo/rollup')` is the plugin itself. `default` serves imports that were compiled. */
import plugin from '../rollup.js';

export = Object.assign(plugin, { default: plugin });
