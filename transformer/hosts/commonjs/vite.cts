/** `require('ipojo/vite')` is the plugin itself. `default` serves imports that were compiled. */
import plugin from '../vite.js';

export = Object.assign(plugin, { default: plugin });
